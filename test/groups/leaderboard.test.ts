import { beforeEach, describe, expect, test } from 'vitest';
import { periodStart } from '../../src/groups/periods.ts';
import { PLATFORMS, useWorld } from '../support/world.ts';
import { newGroup } from './support.ts';

const DAY = 86_400_000;
const world = useWorld();

async function movePrice(price) {
  world.hyperliquid.setPrice('ETH', price);
  await world.skip(3000);
}

/** Buys one ETH at 2,000 and sells it at `exit`. */
async function roundTrip(who, exit, venue = 'paper') {
  await movePrice(2000);
  await who.confirm(`/long 1 ETH 2x on ${venue}`);
  await movePrice(exit);
  await who.confirm(`/close ETH on ${venue}`);
}

async function refresh() {
  await world.skip(10 * 60_000);
  expect(await world.tick()).toEqual([]);
}

const ranks = (card) =>
  card.text.match(/^(\d+\. .*|PAPER|TESTNET)$/gm)?.map((line) => line.replace(/\.\d\d/, '')) ?? [];

// Each test starts on the first Monday of a month, whatever today is.
beforeEach(async () => {
  await world.sql`delete from board_members`;
  const day = new Date(world.clock() + DAY);
  while (day.getUTCDay() !== 1 || day.getUTCDate() > 7) day.setUTCDate(day.getUTCDate() + 1);
  await world.skip(day.setUTCHours(12) - world.clock());
});

describe.each(PLATFORMS)('on %s', (platform) => {
  test('ranks those who joined by profit after fees, paper apart, until they leave', async () => {
    const { member } = newGroup(world, platform);
    const [ada, bob, shy] = [member({ name: 'Ada' }), member({ name: '@everyone\n*Bob*' }), member({ name: 'Shy' })];
    await world.connect(ada);
    await roundTrip(ada, 2100, 'hyperliquid');
    await roundTrip(ada, 1900);
    await roundTrip(shy, 3000);
    await ada.say('/leaderboard join');
    await bob.press(await bob.say('/leaderboard'), 'Join');
    await roundTrip(bob, 2050);
    await refresh();
    await refresh();

    const board = await shy.say('/leaderboard');
    expect(board.public).toBe(true);
    expect(ranks(board)).toEqual(['TESTNET', '1. +$98 · Ada', 'PAPER', '1. +$48 · everyone *Bob*', '2. -$101 · Ada']);
    expect(world.discord.pings).toEqual([]);
    await ada.press(board, 'Leave');
    expect(ranks(await shy.say('/leaderboard'))).toHaveLength(2);
    expect(ranks(await newGroup(world, platform).admin.say('/leaderboard'))).toEqual([]);
  });
});

test('last week counts for the month alone', async () => {
  const ada = newGroup(world).member();
  await roundTrip(ada, 2100);
  await ada.say('/leaderboard join');
  await world.skip(7 * DAY);
  const week = await ada.say('/leaderboard');
  expect(ranks(week)).toEqual([]);
  expect(ranks(await ada.press(week, 'This month'))).toEqual(['PAPER', '1. +$98 · Ada']);
});

test('a wallet that two members connected counts once', async () => {
  const { member } = newGroup(world);
  const [ada, twin] = [member({ name: 'Ada' }), member({ name: 'Twin' })];
  await world.connect(twin, 'hyperliquid', await world.connect(ada));
  await roundTrip(twin, 2100, 'hyperliquid');
  for (const who of [ada, twin]) await who.say('/leaderboard join');
  expect(ranks(await ada.say('/leaderboard'))).toEqual(['TESTNET', '1. +$98 · Ada']);
});

test.each([
  [1900, '1. -$53 · Ada'],
  [2100, '1. +$48 · Ada'],
])('a /reset keeps a loss and gives up a gain (exit at %i)', async (exit, expected) => {
  const ada = newGroup(world).member();
  await roundTrip(ada, exit);
  await ada.say('/leaderboard join');
  const warning = await ada.say('/reset');
  await ada.press(warning, warning.buttons[0].label);
  await roundTrip(ada, 2050);
  await refresh();
  expect(ranks(await ada.say('/leaderboard'))).toEqual(['PAPER', expected]);
});

test('the command reads no venue, and one that is down only makes it late', async () => {
  const ada = newGroup(world).member();
  await world.connect(ada);
  await roundTrip(ada, 2100, 'hyperliquid');
  await ada.say('/leaderboard join');
  await roundTrip(ada, 2100, 'hyperliquid');
  await world.hyperliquid.setDown('502');
  await world.skip(2 * 3_600_000);
  await world.tick();
  const asked = world.hyperliquid.requests.length;
  expect((await ada.say('/leaderboard')).text).toMatch(/\+\$98.*not up to date/s);
  expect(world.hyperliquid.requests).toHaveLength(asked);

  await world.hyperliquid.heal();
  await refresh();
  const board = await ada.say('/leaderboard');
  expect(ranks(board)).toEqual(['TESTNET', '1. +$196 · Ada']);
  expect(board.text).not.toContain('not up to date');
});

test('a tick reads at most ten wallets, those that waited longest first', async () => {
  const { member } = newGroup(world);
  for (const who of Array.from({ length: 12 }, () => member())) {
    await world.connect(who);
    await who.say('/leaderboard join');
  }
  const readSince = async (time) =>
    (await world.sql`select from board_accounts where read_at > ${new Date(time)}`).length;
  const start = world.clock();
  await refresh();
  expect(await readSince(start)).toBe(10);
  await refresh();
  expect(await readSince(start)).toBe(12);
});

test('one can leave from the private chat where the command is off, or by leaving the group', async () => {
  const { admin, member, chatId } = newGroup(world);
  const [ada, bob] = [member(), member()];
  for (const who of [ada, bob]) await who.say('/leaderboard join');
  await admin.say('/group off leaderboard');
  const alone = world.person('telegram', { userId: ada.userId });
  await alone.press(await alone.say('/leaderboard'), 'Leave 1');
  await bob.client.send('', { left_chat_member: { id: Number(bob.userId), is_bot: false, first_name: 'Bob' } });
  expect(await world.sql`select from board_members where group_id = ${chatId}`).toHaveLength(0);
});

test.each([
  ['week', '2026-03-01T16:00Z', 'Asia/Tokyo', '2026-03-01T15:00Z'],
  ['week', '2026-03-01T16:00Z', 'UTC', '2026-02-23T00:00Z'],
  ['month', '2026-03-20T00:00Z', 'America/New_York', '2026-03-01T05:00Z'],
  ['month', '2026-03-31T19:00Z', 'Asia/Kolkata', '2026-03-31T18:30Z'],
] as const)('the %s of %s in %s began at %s', (period, now, zone, start) => {
  expect(periodStart(period, Date.parse(now), zone).since).toBe(Date.parse(start));
});
