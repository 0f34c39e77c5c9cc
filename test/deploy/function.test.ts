import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { bundleVercel } from '../../scripts/bundle.js';
import { connect } from '../../src/db/connect.ts';
import { createDeployment, sees } from '../support/deployment.ts';
import { runOutcry, scratchFolder, startProcess } from '../support/process.ts';

/** As Vercel's launcher does: it imports the handler and lends it `waitUntil`. */
const LAUNCHER = `
import { createServer } from 'node:http';
globalThis[Symbol.for('@vercel/request-context')] = { get: () => ({ waitUntil: () => console.log('waitUntil') }) };
const { default: handler } = await import('./index.mjs');
createServer(handler).listen(process.env.PORT, '127.0.0.1', () => console.log('ready'));
`;

let folder;
beforeAll(async () => {
  const output = scratchFolder();
  await bundleVercel(output);
  folder = join(output, 'functions', 'index.func');
  writeFileSync(join(folder, 'launch.mjs'), LAUNCHER);
});

async function launch(env) {
  const instance = startProcess(process.execPath, ['launch.mjs'], { cwd: folder, env });
  await instance.shows('ready');
  return instance;
}

test('away from node_modules, the function links a wallet and trades from Telegram', async () => {
  const { telegram, venue, env, url, post, connectWallet } = await createDeployment();
  const instance = await launch(env);
  const user = telegram.client({ post });

  await connectWallet(user);
  await user.send('/buy BTC $100');
  await user.press(await sees(user, 'Confirm'), 'Confirm');
  await sees(user, 'Filled');

  expect(venue.executed.filter(({ type }) => type === 'order')).toHaveLength(1);
  expect((await fetch(`${url}/api/cron`)).status).toBe(401);
  expect((await fetch(`${url}/api/cron`, { headers: { authorization: `Bearer ${env.CRON_SECRET}` } })).status).toBe(
    200,
  );
  expect(instance.output.stderr).not.toContain('"error"');
});

test('after setup, Discord is deferred at once and answered under waitUntil', async () => {
  const deployment = await createDeployment();
  const { discord, post, url } = deployment;
  const env = { ...deployment.env, ...discord.env };
  const instance = await launch(env);
  discord.serveEndpoint(post);
  expect((await runOutcry('setup', { env })).code).toBe(0);
  expect(discord.application.interactions_endpoint_url).toBe(`${url}/api/discord`);

  const user = discord.client({ post });
  await user.send('/buy BTC $100');
  await user.press(await sees(user, 'Confirm'), 'Confirm');
  await sees(user, 'Filled');
  expect(instance.output.stdout).toContain('waitUntil');
});

test('a cold start does not migrate', async () => {
  const { env, url } = await createDeployment('template0');
  await launch(env);
  await fetch(`${url}/api/health`);

  const { sql, close } = connect(env.DATABASE_URL);
  expect(await sql`select from pg_tables where schemaname = 'public'`).toHaveLength(0);
  await close();
});

test('the function carries the native renderer and every font that charts name', async () => {
  const fonts = readFileSync('src/cards/chart/png.ts', 'utf8').match(/[\w/]+\.ttf/g);
  expect(fonts.filter((font) => !existsSync(join(folder, 'assets', font)))).toEqual([]);
  const script = "console.log(typeof require('@resvg/resvg-js').renderAsync)";
  expect((await startProcess(process.execPath, ['-e', script], { cwd: folder }).ended).stdout).toBe('function\n');
});

test('it runs outside the US, on a schedule that the Hobby plan accepts', () => {
  expect(JSON.parse(readFileSync(join(folder, '.vc-config.json'), 'utf8')).regions).toEqual(['hnd1']);
  const { crons } = JSON.parse(readFileSync('vercel.json', 'utf8'));
  expect(crons).toEqual([{ path: '/api/cron', schedule: expect.stringMatching(/^\d+ \d+ \* \* \*$/) }]);
});
