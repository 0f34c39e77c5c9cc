import { expect, test } from 'vitest';
import { checkClock } from '../../src/operator/checks.ts';
import { createDeployment } from '../support/deployment.ts';
import { runOutcry, startOutcry } from '../support/process.ts';

test('doctor names each fault of a new deployment, and following its fixes ends with all well', async () => {
  const { env, telegram } = await createDeployment('template0');

  const before = await runOutcry('doctor', { env });
  expect(before.code).toBe(1);
  expect(before.stdout).toMatch(/FAIL {2}Migrations not applied.*\n +Fix: Run `outcry migrate`/);
  expect(before.stdout).toMatch(/FAIL .*\/api\/health does not answer.*\n +Fix: Start or deploy/);
  expect(before.stdout).toMatch(/FAIL {2}Telegram has no webhook.\n +Fix: Run `outcry setup`/);

  const setups = await Promise.all([runOutcry('setup', { env }), runOutcry('setup', { env })]);
  expect(setups.map(({ code }) => code)).toEqual([0, 0]);
  expect(telegram.state.webhook.url).toBe(`${env.PUBLIC_URL}/api/telegram`);

  await (await startOutcry('start', { env })).shows('Outcry is running');
  const after = await runOutcry('doctor', { env });
  expect(after.stdout).toMatch(/Hyperliquid \(testnet\) lists \d+ markets.*All is well/s);
  expect(after.code).toBe(0);
});

test('doctor reports a venue that is down, a weak secret, and no tick until a worker runs', async () => {
  const deployment = await createDeployment();
  const env = { ...deployment.env, CRON_SECRET: 'sesame' };
  await deployment.venue.setDown('502');

  const { stdout } = await runOutcry('doctor', { env });
  expect(stdout).toMatch(/FAIL {2}CRON_SECRET is short.*FAIL {2}No tick has run.*FAIL {2}Hyperliquid cannot be read/s);

  const worker = await startOutcry('worker', { env });
  await worker.shows('The worker is running');
  expect((await worker.stop()).code).toBe(0);
  expect((await runOutcry('doctor', { env })).stdout).toMatch(/ok +The last tick was/);
});

test('a database that refuses the password is named, and the password is not', async () => {
  const { env } = await createDeployment();
  env.DATABASE_URL = Object.assign(new URL(env.DATABASE_URL), { password: 'sesame' }).href;
  for (const command of ['doctor', 'migrate']) {
    const { code, stdout, stderr } = await runOutcry(command, { env });
    expect(code).toBe(1);
    expect(stdout + stderr).toMatch(/database at 127.*password authentication failed.*Check DATABASE_URL/s);
    expect(stdout + stderr).not.toContain('sesame');
  }
});

test('a clock that is a minute off is a fault', () => {
  expect(checkClock('the database', Date.now() - 60_000)).toMatchObject({
    ok: false,
    text: 'The clock is 60 s off from the database.',
  });
});
