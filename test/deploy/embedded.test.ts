import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import postgres from 'postgres';
import { afterAll, expect, test } from 'vitest';
import { startEmbedded } from '../../src/db/embedded.ts';

// Like a private home, this folder has mode 700.
const home = mkdtempSync(join(tmpdir(), 'outcry-home-'));
const dataDir = join(home, "my bot's data");
const lockFile = join(dataDir, 'postgres', 'postmaster.pid');
afterAll(() => rmSync(home, { recursive: true }));

async function query(url, text) {
  const sql = postgres(url);
  try {
    return [...(await sql.unsafe(text))];
  } finally {
    await sql.end();
  }
}

test('two first starts share one server, which stops only when both have left', async () => {
  const [first, second] = await Promise.all([startEmbedded(dataDir), startEmbedded(dataDir)]);
  expect(second.url).toBe(first.url);

  await first.release();
  await query(second.url, 'create table kept as select 1 as n');
  await second.release();

  expect(existsSync(lockFile)).toBe(false);
  expect(statSync(home).mode & 0o777).toBe(0o700);
});

test('a lock file whose pid now belongs to another program does not stop the next start', async () => {
  writeFileSync(lockFile, `${process.ppid}\n${dataDir}\n0\n5432\n`);
  const server = await startEmbedded(dataDir);
  expect(await query(server.url, 'select n from kept')).toEqual([{ n: 1 }]);
  await server.release();
});

test('a server that is killed comes back at the same address with its data', async () => {
  const server = await startEmbedded(dataDir);
  await query(server.url, 'insert into kept values (2)');
  process.kill(Number.parseInt(readFileSync(lockFile, 'utf8'), 10), 'SIGKILL');

  await expect.poll(() => query(server.url, 'select max(n) from kept'), { timeout: 20_000 }).toEqual([{ max: 2 }]);
  await server.release();
  expect(existsSync(lockFile)).toBe(false);
});

test('the server refuses a wrong password', async () => {
  const server = await startEmbedded(dataDir);
  const url = Object.assign(new URL(server.url), { password: 'password' });
  await expect(query(url.href, 'select 1')).rejects.toThrow('password authentication failed');
  await server.release();
});
