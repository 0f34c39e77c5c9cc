import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { labels } from '../support/person.ts';
import { PLATFORMS, useWorld } from '../support/world.ts';

const world = useWorld();

beforeEach(async () => {
  await world.sql`delete from users`;
  world.hyperliquid.setPrice('BTC', 97_450);
  world.hyperliquid.setPrice('ETH', 3500);
});
afterEach(async () => {
  vi.restoreAllMocks();
  await world.hyperliquid.heal();
});

async function later(times = 1, seconds = 30) {
  for (let count = 0; count < times; count++) {
    await world.skip(seconds * 1000);
    await world.tick();
  }
}

const notices = (person) =>
  person.client
    .seen()
    .map(({ text }) => text)
    .filter((text) => /(Order|orders|Stop-loss|Take-profit) filled|Liquidated|from liquidation/.test(text));
const venue = async (id = 'hyperliquid') => (await world.app.core()).services.venues.get(id);
const reads = (type) => world.hyperliquid.requests.filter(({ body }) => body.includes(`"${type}"`)).length;
const fill = (id, time, more = {}) => ({
  ...{ id, orderId: id, time, marketId: 'BTC', side: 'buy', size: '0.001', price: '90000', fee: '0.01' },
  ...more,
});

/** Replaces the venue's history with a list that the test controls. */
async function history() {
  const fills = [];
  vi.spyOn(await venue(), 'fills').mockImplementation(async (_, since) => fills.filter(({ time }) => time >= since));
  return fills;
}

async function resting(platform = 'telegram') {
  const ann = await world.trader(platform);
  await ann.confirm('/buy 0.01 BTC @ 95000');
  await later();
  return ann;
}

describe('fills', () => {
  it.each(PLATFORMS)('tells once of a resting order on %s, though ticks overlap', async (platform) => {
    const ann = await resting(platform);
    world.hyperliquid.setPrice('BTC', 94_900);
    await world.skip(30_000);
    await Promise.all([world.tick(), world.tick(), world.tick()]);
    expect(notices(ann)).toEqual([expect.stringContaining('Order filled · bought 0.01 BTC at 95,000 · Hyperliquid')]);
    await later(5);
    expect(notices(ann)).toHaveLength(1);
  });

  it('tells once when a slow visit is overtaken by the next', async () => {
    const ann = await resting();
    world.hyperliquid.setPrice('BTC', 94_900);
    const hyperliquid = await venue();
    const { fills } = hyperliquid;
    vi.spyOn(hyperliquid, 'fills').mockImplementationOnce(async (...query) => {
      await later();
      return fills(...query);
    });
    await later();
    expect(notices(ann)).toHaveLength(1);
  });

  it('loses nothing when queueing the notice fails', async () => {
    const ann = await resting();
    world.hyperliquid.setPrice('BTC', 94_900);
    vi.spyOn((await world.app.core()).services.outbox, 'put').mockRejectedValueOnce(new Error('Cut off.'));
    await later();
    expect(notices(ann)).toEqual([]);
    await later();
    expect(notices(ann)).toHaveLength(1);
  });

  it('tells of a stop and its result, and not of the entry', async () => {
    const ann = await world.trader();
    await ann.confirm('/buy 0.01 BTC sl 95000');
    await later();
    world.hyperliquid.setPrice('BTC', 94_900);
    await later();
    expect(notices(ann)).toEqual([expect.stringMatching(/Stop-loss filled · sold 0.01 BTC.*Realised PnL.*-\$25/s)]);
  });

  it('tells of a spot order while a perp position stands still', async () => {
    const ann = await world.trader();
    await ann.confirm('/buy 0.1 ETH');
    await ann.confirm('/buy 0.01 BTC spot @ 95000');
    await later(2);
    world.hyperliquid.setPrice('BTC', 94_900);
    await later();
    expect(notices(ann)).toEqual([expect.stringContaining('bought 0.01 BTC')]);
  });

  it('leaves the fill of an order in doubt to its receipt', async () => {
    const ann = await world.trader();
    const hyperliquid = await venue();
    const lookUp = vi.spyOn(hyperliquid, 'lookUp').mockResolvedValue('pending');
    world.hyperliquid.failNextWrite({ taken: true, failure: 'reset' });
    expect((await ann.confirm('/buy BTC $100')).text).toContain('Checking');
    await later(2, 61);
    lookUp.mockRestore();
    await later(3);
    expect([ann.last().text, notices(ann)]).toEqual([expect.stringContaining('Filled'), []]);
  });

  it('leaves a resting entry with a stop to its receipt', async () => {
    const ann = await world.trader();
    await ann.confirm('/buy 0.01 BTC @ 95000 sl 90000');
    world.hyperliquid.setPrice('BTC', 94_900);
    await later(3);
    expect([ann.last().text, notices(ann)]).toEqual([expect.stringContaining('Filled'), []]);
  });

  it('tells only of the later part of an order that traded in part at once', async () => {
    const ann = await world.trader();
    world.hyperliquid.setBook('BTC', {
      bids: [['97000', '1']],
      asks: [
        ['97400', '0.006'],
        ['97900', '1'],
      ],
    });
    expect((await ann.confirm('/buy 0.01 BTC @ 97400')).text).toContain('0.006');
    await later();
    expect(notices(ann)).toEqual([]);
    world.hyperliquid.setPrice('BTC', 97_300);
    await later();
    expect(notices(ann)).toEqual([expect.stringContaining('bought 0.004 BTC')]);
  });

  it('adds up one order’s fills, merges several orders, and skips what came before the link', async () => {
    const fills = await history();
    const ann = await world.trader();
    const now = world.clock();
    fills.push(fill('old', now - 60_000), fill('a', now), fill('b', now, { orderId: 'a', price: '91000' }));
    fills.push(fill('c', now, { side: 'sell' }));
    await later();
    expect(notices(ann)).toEqual([expect.stringMatching(/2 orders filled.*bought 0.002 BTC at 90,500.*sold 0.001/s)]);
  });

  it('catches fills that are listed late, in the same millisecond or earlier', async () => {
    const fills = await history();
    const ann = await world.trader();
    const time = world.clock() + 5000;
    const first = fill('a', time);
    fills.push(first);
    await later();
    fills.splice(0, 1, fill('b', time, { size: '0.002' }));
    await later();
    fills.push(first, fill('c', time - 1000, { size: '0.003' }));
    await later(3);
    expect(notices(ann).map((text) => /bought (\S+)/.exec(text)[1])).toEqual(['0.001', '0.002', '0.003']);
  });

  it('neither repeats nor drops a fill across a renewal', async () => {
    const ann = await resting();
    await ann.confirm('/buy 0.1 ETH @ 3400');
    world.hyperliquid.setPrice('BTC', 94_900);
    await later();
    await ann.confirm('/buy 1 SOL');
    world.hyperliquid.setPrice('ETH', 3390);
    await world.connect(ann, 'hyperliquid', ann.wallet);
    await later(2);
    expect(notices(ann)).toEqual([expect.stringContaining('0.01 BTC'), expect.stringContaining('0.1 ETH')]);
  });

  it('obeys silent and off', async () => {
    const [ann, bob] = [await resting(), await resting()];
    for (const [{ id }, fills] of [
      [ann, 'silent'],
      [bob, 'off'],
    ]) {
      const settings = { notices: { fills, liquidation: 'on', margin: 'on' } };
      await world.sql`update users set settings = ${world.sql.json(settings)} where id = ${id}`;
    }
    world.hyperliquid.setPrice('BTC', 94_900);
    await later();
    expect([notices(ann).length, notices(bob).length]).toEqual([1, 0]);
    expect(world.telegram.calls.at(-1).params.disable_notification).toBe(true);
  });
});

describe('liquidation', () => {
  it('warns once while the price flaps, again after it has clearly left, and tells of the end', async () => {
    const ann = await world.trader();
    world.hyperliquid.withdraw(ann.owner, '9900');
    await ann.confirm('/buy 0.01 BTC 10x');
    async function at(...prices) {
      for (const price of prices) {
        world.hyperliquid.setPrice('BTC', price);
        await later();
      }
      return notices(ann).length;
    }
    expect(await at(97_450, 94_000)).toBe(0);
    expect(await at(92_000, 94_000, 92_000)).toBe(1);
    expect(ann.last().text).toMatch(/BTC is 3\.\d+% from liquidation/);
    expect(labels(ann.last())).toContain('Close');
    expect(await at(97_000, 92_000)).toBe(2);
    world.hyperliquid.liquidate(ann.owner, 'BTC');
    await later(2);
    expect(notices(ann).slice(2)).toEqual([expect.stringContaining('Liquidated · sold 0.01 BTC at 92,000')]);
  });
});

describe('polling', () => {
  it('reads neither fills nor the whole account while positions stand still', async () => {
    await (await world.trader()).confirm('/buy 0.01 BTC');
    await later(5);
    const count = () => ['clearinghouseState', 'spotClearinghouseState', 'userFillsByTime'].map(reads);
    const [positions, ...costly] = count();
    await later(5);
    expect(count()).toEqual([positions + 5, ...costly]);
  });

  it('leaves an idle account alone until it trades through the bot', async () => {
    const ann = await world.trader();
    await later(5);
    const before = reads('clearinghouseState');
    await later(3);
    expect(reads('clearinghouseState')).toBe(before);
    await ann.confirm('/buy 0.01 BTC @ 95000');
    world.hyperliquid.setPrice('BTC', 94_900);
    await later(1, 5);
    expect(notices(ann)).toHaveLength(1);
  });
});

describe('paper', () => {
  it('tells of a resting order while another venue is down', async () => {
    const ann = await world.trader();
    await ann.confirm('/buy 0.01 BTC @ 95000 on paper');
    vi.spyOn(await venue(), 'account').mockRejectedValue(new Error('Down.'));
    world.hyperliquid.setPrice('BTC', 94_900);
    await later(2);
    expect(notices(ann)).toEqual([expect.stringContaining('Order filled · bought 0.01 BTC at 95,000 · PAPER')]);
  });
});
