import { keccak256, parseTransaction } from 'viem';
import { describe, expect, it, onTestFinished } from 'vitest';
import { withChainNonce } from '../../src/trading/nonce.ts';
import { startFakeKuru } from '../fakes/kuru/index.ts';
import { labels } from '../support/person.ts';
import { useBench } from '../venues/conformance/subject.ts';
import { linkKuru } from './support.ts';

const market = { symbol: 'ETH/USDC', base: 'ETH', price: 3500, kind: 'spot' };
const bench = useBench({ id: 'kuru', start: startFakeKuru, market, link: linkKuru });
const { world, fake } = bench;
const client = () => fake().chain.client;
const buy = '/buy ETH $100';

async function trader() {
  const ann = await bench.trader();
  const [{ signer, profile }] = await ann.keys();
  const start = fake().requests.length;
  const sent = () =>
    fake()
      .requests.slice(start)
      .filter(({ write }) => write)
      .map(({ body }) => JSON.parse(body).params[0]);
  return {
    ...ann,
    signer,
    account: profile.account,
    sent,
    nonces: () => sent().map((raw) => parseTransaction(raw).nonce),
  };
}

describe('transaction nonces', () => {
  it('run without a gap past a revert that the simulation caught and a broadcast that was refused', async () => {
    const ann = await trader();
    const crossing = await ann.say('/buy ETH $100 at 3490 post-only');
    await fake().setPrice('ETH', 3480);
    expect((await ann.press(crossing, 'Confirm')).text).toMatch(/Not placed[\s\S]*post-only/i);
    fake().answerNextWrite({ json: { error: { code: -32000, message: 'transaction underpriced' } } });
    expect((await ann.confirm(buy)).text).toContain('underpriced');
    expect((await ann.confirm(buy)).text).toContain('Filled');
    expect((await ann.confirm(buy)).text).toContain('Filled');
    expect(ann.nonces()).toEqual([0, 0, 1]);
  });

  it('queue behind a lost transaction, whose stored bytes the tick sends again', async () => {
    const ann = await trader();
    const cards = [await ann.say(buy), await ann.say(buy)];
    fake().failNextWrite({ taken: false, failure: 'reset' });
    for (const card of cards) await ann.press(card, 'Confirm');
    expect(ann.executed()).toEqual([]);
    await bench.later(11);
    await bench.until(() => ann.executed().length === 2);
    expect(ann.executed()).toHaveLength(2);
    const stored = await world.sql`select payload from legs join keys on keys.id = key_id where signer = ${ann.signer}`;
    expect(new Set(ann.sent())).toEqual(new Set(stored.map(({ payload }) => JSON.parse(payload).raw)));
    expect(new Set(ann.nonces())).toEqual(new Set([0, 1]));
  });

  it('pass to the next order, at a higher fee, from a transaction that was never mined', async () => {
    const ann = await trader();
    const card = await ann.say(buy);
    fake().failNextWrite({ taken: false, failure: 'reset' });
    await ann.press(card, 'Confirm');
    await bench.later(61);
    expect(ann.last().text).toContain('Not placed');
    expect((await ann.confirm(buy)).text).toContain('Filled');
    const [lost, next] = ann.sent().map(parseTransaction);
    expect([lost.nonce, next.nonce]).toEqual([0, 0]);
    expect(next.maxPriorityFeePerGas * 10n).toBeGreaterThan(lost.maxPriorityFeePerGas * 11n);
  });

  it('displace a transaction that is stuck in the pool, once its deadline has passed', async () => {
    const ann = await trader();
    await fake().chain.setMining(false);
    onTestFinished(() => fake().chain.setMining(true));
    await ann.confirm(buy);
    await bench.later(61);
    const card = await ann.say(buy);
    const held = fake().holdNextWrite({ taken: true });
    const pressed = ann.press(card, 'Confirm');
    await held.arrived;
    await fake().chain.setMining(true);
    held.release();
    expect((await pressed).text).toContain('Filled');

    await bench.until(() => ann.client.seen().some(({ text }) => text.includes('Not placed')), 120);
    expect(ann.client.seen().filter(({ text }) => text.includes('Not placed'))).toHaveLength(1);
    expect([ann.nonces(), ann.executed().length]).toEqual([[0, 0], 1]);
  });

  it('are each given once to workers that have no turn, and not at all to one that crashes', async () => {
    const [{ id }] = await (await trader()).keys();
    const { db } = (await world.app.core()).services;
    const chain = { count: 7, askedAt: world.clock() };
    const take = (store) => withChainNonce(db, id, chain, store);
    const stores = async (_, { nonce }) => ({
      state: 'signed',
      clientId: `${nonce}`,
      deadline: chain.askedAt + 45_000,
    });
    await expect(take(() => Promise.reject(new Error('crash')))).rejects.toThrow('crash');
    await take(async () => ({ state: 'waiting' }));
    const legs = await Promise.all([1, 2, 3, 4, 5].map(() => take(stores)));
    expect(legs.map(({ clientId }) => Number(clientId)).sort((a, b) => a - b)).toEqual([7, 8, 9, 10, 11]);
  });

  it('are not reused when the node counts fewer than are mined', async () => {
    const ann = await trader();
    await ann.confirm(buy);
    const card = await ann.say(buy);
    await client().setNonce({ address: ann.signer, nonce: 0 });
    const held = fake().holdNextWrite();
    const pressed = ann.press(card, 'Confirm');
    await held.arrived;
    await client().setNonce({ address: ann.signer, nonce: 1 });
    held.release();
    expect((await pressed).text).toContain('Filled');
    expect(ann.nonces()).toEqual([0, 1]);
  });
});

it("runs an order's id once, whatever the transaction nonce", async () => {
  const ann = await trader();
  await ann.confirm(buy);
  const { to, data } = parseTransaction(ann.sent()[0]);
  await expect(client().call({ account: ann.signer, to, data })).rejects.toThrow('IdEnforcer:id-already-used');
  const { gasUsed } = await client().getTransactionReceipt({ hash: keccak256(ann.sent()[0]) });
  expect(Number(parseTransaction(ann.sent()[0]).gas) / Number(gasUsed)).toBeLessThan(1.35);
});

it('explains an order that reverts on the chain after its simulation passed', async () => {
  const ann = await trader();
  const card = await ann.say(buy);
  const held = fake().holdNextWrite();
  const pressed = ann.press(card, 'Confirm');
  await held.arrived;
  await fake().setPrice('ETH', 3570);
  held.release();
  expect((await pressed).text).toContain('Nothing was on offer within your price');
  expect((await ann.confirm(buy)).text).toContain('Filled');
});

it('shows gas on cards, and says where and how much to top up', async () => {
  const ann = await trader();
  await ann.confirm('/buy ETH $100 at 3400');
  const card = await ann.say(buy);
  expect(card.text).toMatch(/Gas\W+about 0\.\d+ MON/);
  expect(card.text).not.toContain('Send');

  await client().setBalance({ address: ann.signer, value: 1n });
  const topUp = new RegExp(`Send 0\\.\\d+ MON.* ${ann.signer}`);
  expect((await ann.press(card, 'Confirm')).text).toMatch(new RegExp(`too little gas.* 0\\.\\d+ MON → ${ann.signer}`));
  expect((await ann.say('/cancel all')).text).toMatch(topUp);
  const refused = await ann.say(buy);
  expect([topUp.test(refused.text), labels(refused)]).toEqual([true, []]);
  expect(ann.sent()).toHaveLength(1);
});

it('trades the native coin, counts what orders have locked, and lists fills as maker and taker', async () => {
  const ann = await trader();
  const since = world.clock() - 5000;
  expect((await ann.confirm('/buy MON $100')).text).toContain('Filled · bought 4,000 MON');
  expect((await ann.confirm('/sell 1000 MON')).text).toContain('Filled');
  await ann.confirm('/buy 0.1 ETH at 3400');
  const venue = await (await world.app.core()).services.venues.get('kuru');
  const [key] = await ann.keys();
  const { equity, available } = await venue.account(key);
  expect(Number(equity) - Number(available)).toBeCloseTo(340, 6);

  await fake().setPrice('ETH', 3390);
  expect(await venue.openOrders(key)).toEqual([]);
  expect(await venue.fills(key, since)).toMatchObject([
    { side: 'buy', size: '4000', price: '0.025', fee: '0.03' },
    { side: 'sell', size: '1000', price: '0.024999' },
    { side: 'buy', size: '0.1', price: '3400', fee: '0', orderId: expect.stringMatching(/^ETH-\d+$/) },
  ]);
});
