import { afterEach, describe, expect, it } from 'vitest';
import { labels } from '../support/person.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld();
afterEach(async () => {
  await world.hyperliquid.heal();
  world.telegram.up();
});

const writes = () => world.hyperliquid.requests.filter(({ write }) => write).map(({ body }) => body);
const spent = async (trader) => Number((await world.sql`select spent from keys where user_id = ${trader.id}`)[0].spent);

async function later(seconds: number) {
  await world.skip(seconds * 1000);
  await world.tick();
}

describe.each(['reset', '502', 'garbage'] as const)('when the answer is a %s', (failure) => {
  it('finds the order at once if the venue took it', async () => {
    const ann = await world.trader();
    world.hyperliquid.failNextWrite({ taken: true, failure });
    expect((await ann.confirm('/buy BTC $100')).text).toContain('Filled');
    expect(ann.executed()).toHaveLength(1);
  });

  it('says "checking" if the venue dropped it, then sends the same bytes again', async () => {
    const ann = await world.trader();
    world.hyperliquid.failNextWrite({ taken: false, failure });
    expect((await ann.confirm('/buy BTC $100')).text).toContain('Checking with the venue');
    await later(3);
    expect(ann.last().text).toContain('Filled');
    expect(ann.executed()).toHaveLength(1);
    expect(writes().at(-1)).toBe(writes().at(-2));
  });
});

it('does not take a first "not found" for "not placed"', async () => {
  const ann = await world.trader();
  world.hyperliquid.failNextWrite({ taken: true, failure: 'reset' });
  world.hyperliquid.hideLookUps(2);
  expect((await ann.confirm('/buy BTC $100')).text).toContain('Checking');
  await later(3);
  expect(ann.last().text).toContain('Checking');
  await later(3);
  expect(ann.last().text).toContain('Filled');
  expect(ann.executed()).toHaveLength(1);
});

it('says "not placed" only once the venue can no longer take the order, and gives the daily limit back', async () => {
  const ann = await world.trader();
  world.hyperliquid.failNextWrite({ taken: false, failure: 'reset' });
  await ann.confirm('/buy BTC $100');
  expect(await spent(ann)).toBe(99.399);
  await later(16);
  expect(ann.last().text).toContain('Checking');
  await later(12);
  expect(ann.last().text).toContain('Not placed');
  expect(ann.executed()).toEqual([]);
  expect(await spent(ann)).toBe(0);
});

it('keeps checking for as long as the venue is down', async () => {
  const ann = await world.trader();
  const card = await ann.say('/buy BTC $100');
  const held = world.hyperliquid.holdNextWrite({ taken: true });
  const pressed = ann.press(card, 'Confirm');
  await held.arrived;
  await world.hyperliquid.setDown('refuse');
  await pressed;
  await later(600);
  expect(ann.last().text).toContain('Checking');
  await world.hyperliquid.heal();
  await later(16);
  expect(ann.last().text).toContain('Filled');
  expect(ann.executed()).toHaveLength(1);
});

it('says that it was never sent when the venue refuses the connection', async () => {
  const ann = await world.trader();
  const card = await ann.say('/buy BTC $100');
  await world.hyperliquid.setDown('refuse');
  expect((await ann.press(card, 'Confirm')).text).toContain('could not be reached, so it was never sent');
});

it("believes a resent copy's fill over the first copy's refusal", async () => {
  const ann = await world.trader();
  const card = await ann.say('/buy BTC $100');
  const held = world.hyperliquid.holdNextWrite();
  const pressed = ann.client.press(card, 'Confirm');
  await held.arrived;
  await later(11);
  await world.skip(10_000);
  held.release();
  await pressed;
  await later(16);
  expect(ann.last().text).toContain('Filled');
  expect(ann.executed()).toHaveLength(1);
});

it('explains a barred region and offers no retry', async () => {
  const ann = await world.trader();
  const card = await ann.say('/buy BTC $100');
  world.hyperliquid.blockRegion();
  const before = writes().length;
  const receipt = await ann.press(card, 'Confirm');
  await later(5);
  expect(receipt.text).toContain('refuses requests from the region');
  expect(labels(receipt)).toEqual([]);
  expect(writes()).toHaveLength(before + 1);
});

it('explains a key that was revoked at the venue, and stops using it', async () => {
  const ann = await world.trader();
  const [{ signer }] = await world.sql`select signer from keys where user_id = ${ann.id}`;
  world.hyperliquid.revoke(signer);
  const receipt = await ann.confirm('/buy BTC $100');
  expect(receipt.text).toContain('revoked or has expired');
  expect(labels(receipt)).toEqual(['Connect again']);
  expect((await ann.say('/buy BTC $100 on hyperliquid')).text).toContain('You have no key for Hyperliquid');
});

it('lets only one of two cards confirmed at once past the daily limit', async () => {
  const ann = await world.trader();
  await world.sql`update keys set max_day = 150 where user_id = ${ann.id}`;
  const cards = [await ann.say('/buy BTC $100'), await ann.say('/buy ETH $100')];
  await Promise.all(cards.map((card) => ann.press(card, 'Confirm')));
  expect(ann.executed()).toHaveLength(1);
  expect(ann.client.seen().filter(({ text }) => text.includes('is left of your daily limit'))).toHaveLength(1);
});

describe('a receipt', () => {
  it('arrives once the chat platform is back', async () => {
    const ann = await world.trader();
    const card = await ann.say('/buy BTC $100');
    world.telegram.down();
    await ann.press(card, 'Confirm');
    for (let attempt = 0; attempt < 6; attempt++) await later(16);
    world.telegram.up();
    await later(16);
    expect(ann.last().text).toContain('Filled');
    expect(ann.executed()).toHaveLength(1);
  });

  it('waits as long as the platform asks', async () => {
    const ann = await world.trader();
    const card = await ann.say('/buy BTC $100');
    world.telegram.flood(40);
    await ann.press(card, 'Confirm');
    await later(30);
    expect(ann.last().text).not.toContain('Filled');
    await later(11);
    expect(ann.last().text).toContain('Filled');
  });

  it('comes as a new message when the card cannot be edited', async () => {
    const ann = await world.trader();
    const card = await ann.say('/buy BTC $100');
    world.telegram.failNext(/^edit/, 400, 'Bad Request: message to edit not found');
    expect((await ann.press(card, 'Confirm')).text).toContain('Filled');
    expect(ann.client.seen().at(-2).text).toContain('Valid for 60 s');
  });

  it("comes by private message, once, after Discord's fifteen minutes", async () => {
    const ann = await world.trader('discord');
    world.hyperliquid.failNextWrite({ taken: true, failure: '502' });
    world.hyperliquid.hideLookUps(1);
    await ann.confirm('/buy BTC $100');
    await later(16 * 60);
    expect(ann.client.seen().filter(({ text }) => text.includes('Filled'))).toHaveLength(1);
  });

  it('is not tried again for a chat that blocked the bot', async () => {
    const ann = await world.trader();
    const card = await ann.say('/buy BTC $100');
    world.telegram.block(ann.id);
    await ann.press(card, 'Confirm');
    const calls = world.telegram.calls.length;
    await later(60);
    expect(world.telegram.calls).toHaveLength(calls);
    expect(await world.sql`select from pgboss.job`).toHaveLength(0);
  });

  it('is sent by another worker when the one that took it has died', async () => {
    const ann = await world.trader();
    const card = await ann.say('/buy BTC $100');
    world.telegram.flood(1);
    await ann.press(card, 'Confirm');
    await world.sql`update pgboss.job set state = 'active', started_on = now()`;
    await later(21);
    expect(ann.last().text).toContain('Filled');
  });
});

it("does not say that nothing traded while the fills trail the order's own record", async () => {
  const ann = await world.trader();
  const card = await ann.say('/buy 1 ETH');
  world.hyperliquid.setBook('ETH', { bids: [['3499', '5']], asks: [['3500', '0.6']] });
  world.hyperliquid.failNextWrite({ taken: true, failure: 'reset' });
  world.hyperliquid.hideLookUps(1);
  await ann.press(card, 'Confirm');
  const user = world.hyperliquid.state.users.get(ann.owner);
  for (const order of user.orders.values()) order.status = 'canceled';
  const fills = user.fills.splice(0);
  await later(600);
  expect(ann.last().text).toContain('Checking');
  user.fills.push(...fills);
  await later(16);
  expect(ann.client.seen().at(-1).text).toContain('Partly filled · bought 0.6 ETH');
});
