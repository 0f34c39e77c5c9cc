import type { Messenger } from '../chat/messenger.ts';
import type { Background, Chat } from '../chat/request.ts';
import type { Config } from '../config/config.ts';
import type { Settings } from '../config/read.ts';
import type { Log } from '../lib/log.ts';
import type { Host } from '../platforms/host.ts';
import type { Services } from '../services.ts';

/** As much of the app as a command uses. */
export interface App {
  fetch(request: Request): Promise<Response>;
  host: Host;
  core(): Promise<{ services: Services; chat: Chat; tick(): Promise<unknown> }>;
  close(): Promise<void>;
}

export type LoadApp = (
  config: Config,
  options: { log: Log; background: Background; terminal?: Messenger },
) => Promise<App>;

/** What a command is given. */
export interface Invocation {
  settings: Settings;
  loadApp: LoadApp;
  /** Writes a line for the operator, without secrets. */
  print(line: string): void;
  /** Signalled by Ctrl-C and SIGTERM. */
  stop: AbortSignal;
  /** Runs `cleanUp` when the command has ended, however it did. The last one registered runs first. */
  defer(cleanUp: () => Promise<unknown>): void;
}

/** Resolves with false for an exit code of 1, when it has already said why. */
export type Run = (invocation: Invocation) => Promise<boolean>;
