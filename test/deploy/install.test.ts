import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratchFolder, startProcess } from '../support/process.ts';

const TRADE = '/buy BTC $100\nConfirm\n/positions\n';
const TRADED = /\[1\] Confirm.*Filled.*> \/positions.*BTC/s;

// npm keeps the user's registry and cache, but not what the surrounding `npm run` says about this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_config_(local_)?prefix$|^GIT_(DIR|INDEX)/.test(name)),
);
const run = async (cwd, program, ...args) => (await promisify(execFile)(program, args, { cwd, env })).stdout;
const npm = (cwd, ...args) => run(cwd, 'npm', ...args, '--prefer-offline', '--no-audit', '--no-fund');

/** The present sources as a repository of their own, in a private folder outside the checkout. */
let repository;
beforeAll(async () => {
  repository = scratchFolder();
  const files = (await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split('\0');
  for (const file of files.filter(existsSync)) cpSync(file, join(repository, file));
  await run(repository, 'git', 'init');
  await run(repository, 'git', 'add', '.');
  await run(repository, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Sources');
  await npm(repository, 'ci', '--omit=dev');
}, 300_000);

async function tradeAfterInstalling(...what) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'package.json'), '{}');
  await npm(cwd, 'install', ...what);
  return startProcess(join(cwd, 'node_modules', '.bin', 'outcry'), ['chat'], { cwd, input: TRADE }).ended;
}

describe('a trade in the terminal', { timeout: 300_000 }, () => {
  test('works by npm start, which passes SIGTERM on to the bot', async () => {
    const started = startProcess('npm', ['start', '--no-update-notifier'], { cwd: repository });
    started.type(TRADE);
    await started.shows('Filled');
    expect((await started.stop()).code).toBe(0);
    expect(existsSync(join(repository, '.data', 'postgres', 'postmaster.pid'))).toBe(false);
  });

  test('works from npm pack, even with install scripts turned off', async () => {
    await npm(repository, 'pack');
    const tarball = readdirSync(repository).find((name) => name.endsWith('.tgz'));
    const outcome = await tradeAfterInstalling(join(repository, tarball), '--ignore-scripts');
    expect(outcome).toMatchObject({ code: 0, stdout: expect.stringMatching(TRADED) });
  });

  test('works from a git URL', async () => {
    const outcome = await tradeAfterInstalling(`git+file://${repository}`);
    expect(outcome).toMatchObject({ code: 0, stdout: expect.stringMatching(TRADED) });
  });
});
