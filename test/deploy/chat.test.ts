import { once } from 'node:events';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { runOutcry, scratchFolder, startOutcry } from '../support/process.ts';

// These tests follow one installation with no settings, in a folder of mode 700, through its life.
let cwd;
beforeAll(() => {
  cwd = scratchFolder();
});
const postgresRuns = () => existsSync(join(cwd, '.data', 'postgres', 'postmaster.pid'));

test('with no settings, piped lines give a card, a fill and the position, in that order', async () => {
  const { code, stdout, stderr } = await runOutcry('start', { cwd, input: '/buy BTC $100\nConfirm\n/positions\n' });

  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toMatch(/Try \/buy.*PAPER.*\[1\] Confirm.*Filled.*> \/positions.*BTC/s);
  expect(postgresRuns()).toBe(false);
  expect(statSync(join(cwd, '.data', 'vault.key')).mode & 0o777).toBe(0o600);
});

test.each([
  ['SIGINT', 'ETH'],
  ['SIGKILL', 'SOL'],
])('after %s the next start has all the data', async (signal, coin) => {
  const chat = await startOutcry('chat', { cwd });
  chat.type(`/buy ${coin} $100\n1`);
  await chat.shows('Filled');
  expect((await chat.stop(signal)).code).toBe(signal === 'SIGINT' ? 0 : null);

  const { stdout } = await runOutcry('chat', { cwd, input: '/positions' });
  expect(stdout.split('> /positions')[1]).toContain(coin);
  expect(postgresRuns()).toBe(false);
});

test('another command shares the database, and leaves it running', async () => {
  const chat = await startOutcry('chat', { cwd });
  await chat.shows('Try /buy');

  expect((await runOutcry('pause', { cwd })).code).toBe(0);
  chat.type('/buy BTC $20\nConfirm');
  await chat.shows('paused');
  expect(chat.output.stdout).not.toContain('Filled');

  expect((await runOutcry('resume', { cwd })).code).toBe(0);
  chat.type('/buy BTC $20\nConfirm');
  await chat.shows('Filled');
});

test('a port that is taken does not stop the chat, and .env is read as Notepad saves it', async () => {
  const other = createServer().listen(0, '127.0.0.1');
  await once(other, 'listening');
  onTestFinished(() => void other.close());
  const folder = scratchFolder();
  const settings = `\ufeffPORT = "${other.address().port}"\r\nDATA_DIR=${join(cwd, '.data')}\r\n`;
  writeFileSync(join(folder, '.env'), settings, 'utf16le');

  const { code, stdout } = await runOutcry('start', { cwd: folder, input: '/positions' });
  expect(code).toBe(0);
  expect(stdout).toContain('SOL');
});

test('a damaged vault key stops the start, and is not replaced', async () => {
  const file = join(cwd, '.data', 'vault.key');
  writeFileSync(file, 'oops');
  const { code, stderr } = await runOutcry('chat', { cwd });
  expect({ code, stderr }).toEqual({ code: 1, stderr: '.data/vault.key is damaged. Restore it from a backup.\n' });
  expect(readFileSync(file, 'utf8')).toBe('oops');
  expect(postgresRuns()).toBe(false);
});

test('on simulated prices, /fx and /swap reach a live venue only when it is named', async () => {
  let connections = 0;
  const server = createServer((socket) => {
    connections++;
    socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const options = { cwd: scratchFolder(), env: { SERA_API_URL: `http://127.0.0.1:${server.address().port}` } };

  const { stdout } = await runOutcry('chat', { ...options, input: '/fx EUR/USD\n/swap 100 USDC to EURC\n' });
  expect(stdout.match(/add: on sera/g)).toHaveLength(2);
  expect(connections).toBe(0);
  await runOutcry('chat', { ...options, input: '/fx EUR/USD on sera\n' });
  expect(connections).toBeGreaterThan(0);
});
