import manifest from '../../package.json' with { type: 'json' };
import { type Env, readEnvFile } from '../config/env-file.ts';
import { readSettings } from '../config/read.ts';
import { secretsOf } from '../config/secrets.ts';
import { redactText } from '../lib/redact.ts';
import type { LoadApp, Run } from './command.ts';
import { reasonOf } from './reason.ts';
import { stopped, stopSignal } from './signals.ts';

interface Entry {
  does: string;
  /** The name of its one argument, if it has one. */
  takes?: string;
  /** It runs until told to stop, and then finishes what it has begun. Any other command is safe to cut off. */
  serves?: boolean;
  load(argument: string): Promise<Run>;
}

export const COMMANDS: Record<string, Entry> = {
  start: {
    does: 'Run the bot. With no chat token, open the terminal chat',
    serves: true,
    load: async () => (await import('./start.ts')).start,
  },
  chat: {
    does: 'Chat with the bot in this terminal',
    serves: true,
    load: async () => (await import('./chat.ts')).chat,
  },
  worker: {
    does: 'Run the tick and deliver messages, beside any other instance',
    serves: true,
    load: async () => (await import('./worker.ts')).worker,
  },
  setup: {
    does: 'Register webhooks and commands with Telegram and Discord',
    load: async () => (await import('./setup.ts')).setup,
  },
  doctor: { does: 'Check a deployment, and say how to fix it', load: async () => (await import('./doctor.ts')).doctor },
  migrate: { does: 'Bring the database up to date', load: async () => (await import('./migrate.ts')).migrate },
  'rotate-keys': {
    does: 'Seal every stored key again, under the first ENCRYPTION_KEY',
    load: async () => (await import('./rotate-keys.ts')).rotate,
  },
  pause: { does: 'Refuse new orders. Closing still works', load: async () => (await import('./pause.ts')).pause },
  resume: { does: 'Accept new orders again', load: async () => (await import('./pause.ts')).resume },
  backtest: {
    does: 'Trade the ETF flow reading over a CSV of date, flow and close, and compare with holding',
    takes: 'FILE',
    load: async (file) => (await import('./backtest.ts')).backtest(file),
  },
  verify: {
    does: "Check a day's scores against their digest, here and on chain",
    takes: 'DATE',
    load: async (date) => (await import('./verify.ts')).verify(date),
  },
};

const USAGE = [
  'Usage: outcry <command>\n',
  ...Object.entries(COMMANDS).map(([name, { does, takes = '' }]) => `  ${`${name} ${takes}`.padEnd(15)}${does}`),
  '\nSettings come from the environment, then from .env in this folder. See docs/settings.md.',
].join('\n');

/** Resolves with the exit code: 0, 1 for a failure, 2 for a command line that was not understood. */
export async function main(args: string[], env: Env, loadApp: LoadApp): Promise<number> {
  const words = args.map((word) => word.toLowerCase());
  const [name = 'help'] = words;
  const [, ...given] = args;
  const entry = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;

  if (name === 'help' || words.includes('--help') || words.includes('-h')) console.log(USAGE);
  else if (name === '--version' || name === '-v') console.log(manifest.version);
  else if (entry && given.length === (entry.takes ? 1 : 0)) {
    return (await execute(entry, given[0] ?? '', env, loadApp)) ? 0 : 1;
  } else {
    const takes = entry?.takes ? `one ${entry.takes}` : 'no arguments';
    console.error(`${entry ? `outcry ${name} takes ${takes}.` : `There is no command "${name}".`}\n\n${USAGE}`);
    return 2;
  }
  return 0;
}

async function execute(entry: Entry, argument: string, env: Env, loadApp: LoadApp): Promise<boolean> {
  let secrets: string[] = [];
  function fail(error: unknown): false {
    console.error(redactText(reasonOf(error), secrets));
    return false;
  }
  // Node's own report would print every field of the error, a query's parameters among them.
  process.on('uncaughtException', (error) => {
    fail(error.stack ?? error);
    process.exit(1);
  });

  const cleanUps: (() => Promise<unknown>)[] = [];
  async function run(): Promise<boolean> {
    const file = readEnvFile('.env');
    const settings = readSettings({ ...file.values, ...env }, file.problems);
    secrets = secretsOf(settings);
    const stop = stopSignal();
    const work = (await entry.load(argument))({
      settings,
      loadApp,
      stop,
      print: (line) => console.log(redactText(line, secrets)),
      defer: (cleanUp) => cleanUps.push(cleanUp),
    });
    return entry.serves ? work : Promise.race([work, stopped(stop).then(() => fail('Stopped before the end.'))]);
  }

  let ok = await run().catch(fail);
  for (let cleanUp = cleanUps.pop(); cleanUp; cleanUp = cleanUps.pop()) {
    ok = (await cleanUp().then(() => true, fail)) && ok;
  }
  return ok;
}
