import { afterEach, describe, expect, it } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../src/lib/time.ts';
import { claim } from '../../src/trading/claim.ts';
import { setPaused } from '../../src/trading/pause.ts';
import { PLATFORMS, useWorld } from '../support/world.ts';

const world = useWorld();
afterEach(async () => {
  await world.hyperliquid.heal();
  world.hyperliquid.setPrice('ETH', 3500);
  await world.sql`update plans set state = 'stopped'`;
});

const told = (who, text: string) => who.client.seen().filter((message) => message.text.includes(text));

async function later(time: number) {
  await world.skip(time);
  expect(await world.tick()).toEqual([]);
}

async function planner(terms = '') {
  const ann = await world.trader();
  await ann.confirm(`/dca ETH $100 hourly ${terms}`);
  return ann;
}

describe.each(PLATFORMS)('on %s', (platform) => {
  it('starts one plan for many presses, buys once a period under overlapping ticks, and stops', async () => {
    const ann = await world.trader(platform);
    const card = await ann.say('/dca ETH $100 hourly');
    expect(card.text).toMatch(/Price cap\W+4,200\W+Budget\W+\$3,000\.00\W+Ends/);
    await Promise.all([1, 2, 3].map(() => ann.client.forge(card, card.buttons[0].data)));
    await world.idle();
    for (const count of [1, 2]) {
      await Promise.all([world.tick(), world.tick(), world.tick()]);
      await later(30 * MINUTE);
      expect(ann.executed()).toHaveLength(count);
      await world.skip(30 * MINUTE);
    }
    expect(told(ann, 'Plan · Filled')).toHaveLength(2);
    expect((await ann.press(await ann.say('/plans'), 'Stop #1')).text).toContain('Plan stopped');
    await later(HOUR);
    expect(ann.executed()).toHaveLength(2);
  });

  it('is stopped by a panic that has nothing else to do', async () => {
    const ann = await world.trader(platform);
    await ann.confirm('/dca ETH $100 hourly');
    const card = await ann.say('/panic');
    expect(card.text).toContain('Stop the plan: $100.00 of ETH every hour');
    expect((await ann.press(card, 'Confirm')).text).toMatch(/Done.*Plan stopped/s);
    await later(HOUR);
    expect(ann.executed()).toEqual([]);
  });
});

it('starts nothing from a card that is cancelled, expired or pressed by someone else', async () => {
  const [ann, eve] = [await world.trader(), world.person()];
  const cancelled = await ann.say('/dca ETH $100');
  await ann.press(cancelled, 'Cancel');
  await ann.client.forge(cancelled, cancelled.buttons[0].data);
  await world.idle();
  const card = await ann.say('/dca ETH $100');
  await eve.client.forge(await eve.say('/help'), card.buttons[0].data);
  await world.idle();
  await world.skip(6 * MINUTE);
  expect((await ann.press(card, 'Confirm')).text).toContain('expired');
  await later(0);
  expect(ann.executed()).toEqual([]);
});

it('is stopped by the claim of a panic, even if the process dies there', async () => {
  const ann = await planner();
  const orderId = (await ann.say('/panic')).buttons[0].data?.slice(2) ?? '';
  await claim((await world.app.core()).services, { orderId, userId: ann.id as never, reply: { inGroup: false } });
  await later(MINUTE);
  expect(ann.executed()).toEqual([]);
  expect(ann.last().text).toContain('Plan stopped');
});

it('keeps to its budget at the worst price, then finishes', async () => {
  const ann = await planner('budget $250 for 1d');
  for (let hour = 0; hour < 5; hour++) await later(HOUR);
  const worst = ann.executed().map(({ size, price }) => Number(size) * Number(price));
  expect(worst.map((value) => Math.round(value / 10) * 10)).toEqual([100, 100, 50]);
  expect(told(ann, 'Plan finished')).toMatchObject([{ text: expect.stringMatching(/Spent \$249\.\d\d of \$250\.00/) }]);
});

it('skips above its cap, says so once, and never signs a price beyond it', async () => {
  const ann = await planner('cap 3505');
  world.hyperliquid.setPrice('ETH', 3600);
  for (let hour = 0; hour < 3; hour++) await later(HOUR);
  expect(told(ann, 'above your cap of 3,505')).toHaveLength(1);
  world.hyperliquid.setPrice('ETH', 3500);
  await later(HOUR);
  expect(ann.executed()).toMatchObject([{ price: '3505' }]);
});

it('does not catch up after an outage, nor buy after its end', async () => {
  const ann = await planner('for 1d');
  await later(0);
  await later(10 * HOUR - 2 * MINUTE);
  await later(5 * MINUTE);
  expect(ann.executed()).toHaveLength(2);
  await later(DAY);
  expect(ann.executed()).toHaveLength(2);
  expect(ann.last().text).toContain('Plan finished');
});

it('tries a period again while the venue is down, and places one order when an answer is lost', async () => {
  const ann = await planner();
  await world.hyperliquid.setDown('502');
  await later(0);
  await later(MINUTE);
  expect(told(ann, 'could not be read')).toHaveLength(1);
  await world.hyperliquid.heal();
  world.hyperliquid.failNextWrite({ taken: true, failure: 'reset' });
  for (let minute = 0; minute < 3; minute++) await later(MINUTE);
  expect(ann.executed()).toHaveLength(1);
});

it('obeys limits and pauses, but not the chat rate', async () => {
  const ann = await planner();
  const { db } = (await world.app.core()).services;
  await setPaused(db, true);
  await later(0).finally(() => setPaused(db, false));
  expect(ann.last().text).toContain('operator has paused');
  await world.skip(HOUR);
  await world.sql`update users set rate_count = 99, rate_since = ${new Date(world.clock())} where id = ${ann.id}`;
  await later(0);
  await world.skip(HOUR);
  await ann.say('/limits order 50');
  await later(0);
  expect(ann.last().text).toContain('your limit is $50.00 an order');
  expect(ann.executed()).toHaveLength(1);
});

it('follows a renewal, but never moves to another wallet', async () => {
  const ann = await planner();
  await world.connect(ann, 'hyperliquid', ann.wallet);
  await later(0);
  expect(ann.executed()).toHaveLength(1);
  const other = await world.connect(ann);
  await later(HOUR);
  expect(ann.last().text).toContain('wallet that it was made for');
  expect(world.hyperliquid.position(other.address, 'ETH')).toBe('0');
});

it('allows ten plans, and warns when ticks are rare', async () => {
  const ann = await world.trader();
  await world.skip(HOUR);
  const last = await ann.say('/dca ETH $100');
  expect(last.text).toContain('seldom runs');
  for (let plan = 0; plan < 10; plan++) await ann.confirm('/dca ETH $100');
  expect((await ann.press(last, 'Confirm')).text).toContain('10 plans at once');
});

it.each([
  ['every day 50 usd of eth', /\$50\.00 of ETH every day/],
  ['ETH for $50 every 15m for 2 days', /every 15 minutes.*Budget\W+\$9,600\.00/s],
  ['btc spot $50 weekly below 90k total 1k', /BTC\/USDC every 7 days.*90,000.*\$1,000\.00.*above your cap/s],
  ['ETH $50 every week max price 4000', /every 7 days.*cap\W+4,000/s],
  ['', /Name a market/],
  ['ETH 50 daily', /in dollars/],
  ['ETH $50 every 1m', /shortest period is 5 minutes/],
  ['ETH $50 daily weekly', /do not go together/],
  ['ETH $50 daily for 3 months', /a month as 30d/],
  ['ETH $50 daily 5x', /does not take “5x”/],
  ['ETH $50 budget $20', /less than one buy/],
  ['ETH $5 daily', /below the minimum/],
])('reads /dca %s', async (text, expected) => {
  expect((await world.person().say(`/dca ${text}`)).text).toMatch(expected);
});
