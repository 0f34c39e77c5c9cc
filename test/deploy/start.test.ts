import { expect, test } from 'vitest';
import { createDeployment, sees } from '../support/deployment.ts';
import { runOutcry, scratchFolder, startOutcry } from '../support/process.ts';

test('a token alone gives a bot that polls, with its menu, and logs only JSON', async () => {
  const { telegram, env } = await createDeployment();
  const bot = await startOutcry('start', { env: { ...env, PUBLIC_URL: '', TELEGRAM_WEBHOOK_SECRET: '' } });
  const user = telegram.client({ post: telegram.enqueue });

  await user.send('/buy BTC $100');
  await user.press(await sees(user, 'Confirm'), 'Confirm');
  await sees(user, 'Filled');
  await expect.poll(() => telegram.state.menus.get('default:ko')?.length).toBeGreaterThan(0);

  const { code, stdout, stderr } = await bot.stop();
  expect({ code, stdout }).toEqual({ code: 0, stdout: '' });
  expect(stderr.trim().split('\n').map(JSON.parse)).toContainEqual(
    expect.objectContaining({ msg: 'Outcry is running' }),
  );
});

test('without a public address, Discord trades over the gateway', async () => {
  const { discord, env } = await createDeployment();
  const bot = await startOutcry('start', { env: { ...env, ...discord.env, PUBLIC_URL: '', TELEGRAM_BOT_TOKEN: '' } });
  await expect.poll(() => discord.commands().length, { timeout: 20_000 }).toBeGreaterThan(0);
  const user = discord.client({ post: discord.gateway.post });

  await user.send('/buy BTC $100');
  await user.press(await sees(user, 'Confirm'), 'Confirm');
  await sees(user, 'Filled');
  expect((await bot.stop()).code).toBe(0);
});

test('a token that Telegram refuses stops the start, and is not printed', async () => {
  const { env } = await createDeployment();
  const { code, stderr } = await runOutcry('start', {
    env: { ...env, PUBLIC_URL: '', TELEGRAM_BOT_TOKEN: '1:sesame' },
  });
  expect(code).toBe(1);
  expect(stderr).toContain('TELEGRAM_BOT_TOKEN');
  expect(stderr).not.toContain('sesame');
});

test('SIGTERM lets an order in flight finish, receipt and all', async () => {
  const { telegram, venue, env, url, post, connectWallet } = await createDeployment();
  const bot = await startOutcry('start', { env });
  await bot.shows('Outcry is running');
  const user = telegram.client({ post });
  await connectWallet(user);
  await user.send('/buy BTC $100');
  const card = await sees(user, 'Confirm');

  const held = venue.holdNextWrite();
  const pressed = user.press(card, 'Confirm');
  await held.arrived;
  const ended = bot.stop();
  await bot.shows('Finishing');
  await expect.poll(() => fetch(`${url}/api/health`).catch(() => 'closed')).toBe('closed');
  held.release();

  expect((await pressed).status).toBe(200);
  expect((await ended).code).toBe(0);
  expect(user.seen().at(-1).text).toContain('Filled');
  expect(venue.executed.filter(({ type }) => type === 'order')).toHaveLength(1);
});

test('a key sealed under the generated vault key survives an ENCRYPTION_KEY, and rotate-keys moves it there', async () => {
  const { telegram, env, post, connectWallet } = await createDeployment();
  const cwd = scratchFolder();
  const under = (key) => ({ cwd, env: { ...env, DATABASE_URL: '', ENCRYPTION_KEY: key } });
  const bot = await startOutcry('start', under(''));
  await bot.shows('Outcry is running');
  await connectWallet(telegram.client({ post }));

  const rotated = await runOutcry('rotate-keys', under('11'.repeat(32)));
  expect(rotated).toMatchObject({ code: 0, stdout: expect.stringMatching(/Sealed again: (\d) of \1\nEverything is/) });

  const orphaned = await runOutcry('rotate-keys', under('22'.repeat(32)));
  expect(orphaned).toMatchObject({ code: 1, stdout: expect.stringContaining('no configured key opens') });
});
