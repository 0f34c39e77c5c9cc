import { type DestinationStream, type Logger, pino } from 'pino';

export type Log = Logger;

export function createLog(options: { level: string; secrets: string[]; destination?: DestinationStream }): Log {
  return pino({ level: options.level }, options.destination);
}
