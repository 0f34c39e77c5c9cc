import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { inject, onTestFinished, vi } from 'vitest';
import { bundleCli } from '../../scripts/bundle.js';
import { lazy } from '../../src/lib/lazy.ts';

export interface ProcessOptions {
  /** The whole environment but PATH: nothing else is inherited. */
  env?: Record<string, string | undefined>;
  /** By default a new empty folder, so that no .env is read. */
  cwd?: string;
  /** Piped in, after which the input ends. */
  input?: string;
}

/** A private folder outside the checkout, removed when the run ends. */
export const scratchFolder = () => mkdtempSync(join(inject('scratch'), 'test-'));

/** The path of the `outcry` command, built from the present sources once for each test file. */
export const builtCli = lazy(async () => {
  const root = scratchFolder();
  for (const name of ['package.json', 'node_modules', 'locales', 'migrations', 'assets'].filter(existsSync)) {
    symlinkSync(resolve(name), join(root, name));
  }
  await bundleCli(join(root, 'dist'));
  return join(root, 'dist', 'cli.js');
});

/** Starts a program inside a test. If it still runs when the test ends, it is stopped. */
export function startProcess(program: string, args: string[], { env, cwd, input }: ProcessOptions = {}) {
  const child = spawn(program, args, { cwd: cwd ?? scratchFolder(), env: { PATH: process.env.PATH, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  // A program may end without reading its input.
  child.stdin.on('error', () => {});
  if (input !== undefined) child.stdin.end(input);

  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  function stop(signal: NodeJS.Signals = 'SIGTERM') {
    child.kill(signal);
    return ended;
  }
  onTestFinished(async () => void (await stop()));

  return {
    child,
    output,
    ended,
    stop,
    type: (line: string) => child.stdin.write(`${line}\n`),
    /** Waits until either stream has shown `text`. */
    shows: (text: string) =>
      vi.waitFor(
        () => {
          const all = output.stdout + output.stderr;
          if (!all.includes(text)) throw new Error(`Never saw "${text}" in:\n${all}`);
        },
        { timeout: 25_000 },
      ),
  };
}

export const startOutcry = async (command: string, options?: ProcessOptions) =>
  startProcess(process.execPath, [await builtCli(), ...command.split(' ')], options);

/** Runs a command to its end, and gives its exit code and output. */
export const runOutcry = async (command: string, options?: ProcessOptions) =>
  (await startOutcry(command, { input: '', ...options })).ended;
