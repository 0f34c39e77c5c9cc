import { type DestinationStream, type Logger, pino } from 'pino';
import { redact } from './redact.ts';

export type Log = Logger;

/** JSON lines, on stderr unless told otherwise, without `secrets` or anything that looks like one. */
export function createLog(options: { level: string; secrets: string[]; destination?: DestinationStream }): Log {
  const { level, secrets, destination = process.stderr } = options;
  return pino(
    {
      level,
      base: undefined,
      // First while errors are still errors, then on the finished line, which adds the message and a child's fields.
      formatters: { level: (label) => ({ level: label }), log: (fields) => redact(fields, secrets) as typeof fields },
      hooks: { streamWrite: (line) => `${JSON.stringify(redact(JSON.parse(line), secrets))}\n` },
      serializers: { err: (redacted) => redacted },
    },
    destination,
  );
}
