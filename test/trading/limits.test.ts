import { afterEach, describe, expect, it } from 'vitest';
import { HOUR, MINUTE } from '../../src/lib/time.ts';
import { labels } from '../support/person.ts';
import { PLATFORMS, useWorld } from '../support/world.ts';

const world = useWorld();
afterEach(async () => {
  await world.hyperliquid.heal();
  world.hyperliquid.setPrice('ETH', 3500);
  await world.sql`delete from guards`;
});

const told = (who, text: string) => who.client.seen().filter((message) => message.text.includes(text));
const mayBuy = async (who, amount = '$100') => labels(await who.say(`/buy SOL ${amount}`)).includes('Confirm');

async function later(time: number) {
  await world.skip(time);
  expect(await world.tick()).toEqual([]);
}

describe.each(PLATFORMS)('on %s', (platform) => {
  it('lowers at once, for a card that is already open too', async () => {
    const ann = await world.trader(platform);
    await ann.confirm('/buy SOL $150');
    const card = await ann.say('/buy SOL $2000');
    const { text } = await ann.say('/limits order $1000 day 5k leverage 20x');
    expect(text).toMatch(/Per day\W+\$5,000\.00 \(\$4,85\d\.\d\d left today\)/);
    expect((await ann.press(card, 'Confirm')).text).toContain('your limit is $1,000.00 an order');
    expect(ann.executed()).toHaveLength(1);
  });

  it('raises after an hour, with no tick at all', async () => {
    const ann = await world.trader(platform);
    await ann.say('/limits order 8000');
    await world.skip(59 * MINUTE);
    await ann.say('/limits order 8000');
    expect(await mayBuy(ann, '$6000')).toBe(false);
    expect(told(ann, 'about to be raised')).toHaveLength(1);
    await world.skip(MINUTE);
    expect((await ann.confirm('/buy SOL $6000')).text).toContain('Filled');
  });

  it('cancels a raise from its notice', async () => {
    const ann = await world.trader(platform);
    await ann.say('/limits order 8000');
    await ann.press(told(ann, 'about to be raised')[0], 'Cancel the raise');
    expect(told(ann, 'The raise was cancelled')).toHaveLength(1);
    await later(2 * HOUR);
    expect(await mayBuy(ann, '$6000')).toBe(false);
  });
});

it('drops a pending raise when that limit is lowered, and starts the hour again for another value', async () => {
  const ann = await world.trader();
  await ann.say('/limits order 8000 day 30k');
  await world.skip(50 * MINUTE);
  await ann.say('/limits order 4000 day 900k');
  await later(20 * MINUTE);
  const { text } = await ann.say('/limits');
  expect(text).toMatch(/Per order\W+\$4,000\.00\W+Per day\W+\$25,000\.00/);
  expect(text.match(/Waiting: .*/g)).toEqual([expect.stringContaining('$900,000.00')]);
});

it('sets presets and single limits by buttons, even while the venue is down', async () => {
  const ann = await world.trader();
  await world.hyperliquid.setDown('502');
  const chill = await ann.press(await ann.say('/limits'), 'Chill');
  expect(chill.text).toMatch(/\$500\.00.*\$2,500\.00.*3x.*Drawdown guard\W+5%.*did not answer/s);
  expect((await ann.press(await ann.press(chill, 'Leverage'), '1x')).text).toMatch(/Leverage\W+1x/);
});

it.each([
  ['$1,000 per order, 5K a day, 5x, 10%', /\$1,000\.00.*\$5,000\.00.*5x.*guard\W+10%/s],
  ['ＯＲＤＥＲ １０００ on Paper', /PAPER.*Per order\W+\$1,000\.00/s],
  ['Send  It order 100', /\$100\.00.*guard\W+20%/s],
  ['balanced', /guard\W+10%/],
  ['1000', /cannot tell which limit “1000”/],
  ['order -5', /not above zero/],
  ['order 5 order 6', /second value/],
  ['order 5%', /not a dollar amount/],
  ['day 100 order', /“order” needs a value/],
  ['drawdown 100%', /from 1% to 99%/],
])('reads /limits %s', async (text, expected) => {
  expect((await world.person().say(`/limits ${text}`)).text).toMatch(expected);
});

describe('the drawdown guard', () => {
  /** $10,000 and one ETH long from 3,500, so each $100 of ETH's price is 1%. */
  async function guarded() {
    const ann = await world.trader();
    await ann.say('/limits drawdown 5%');
    await ann.confirm('/buy 1 ETH');
    return ann;
  }

  it('trips at the card, says so once, and lets stops, cancels and closes through', async () => {
    const ann = await guarded();
    await ann.confirm('/buy SOL $100 at 100');
    world.hyperliquid.setPrice('ETH', 2900);
    expect(await mayBuy(ann)).toBe(false);
    await later(MINUTE);
    expect(told(ann, 'Drawdown guard tripped')).toHaveLength(1);
    expect((await ann.confirm('/sl ETH 2000')).text).toContain('Done');
    expect((await ann.confirm('/cancel all')).text).toContain('Done');
    expect((await ann.confirm('/sell 0.5 ETH')).text).toContain('Filled');
    expect((await ann.confirm('/close ETH')).text).toContain('Filled');
  });

  it('trips on the tick, and the claim refuses a card from before', async () => {
    const ann = await guarded();
    await world.skip(MINUTE);
    const card = await ann.say('/buy SOL $100');
    world.hyperliquid.setPrice('ETH', 2900);
    await Promise.all([world.tick(), world.tick()]);
    expect((await ann.press(card, 'Confirm')).text).toContain('drawdown guard has tripped');
    expect(ann.executed()).toHaveLength(1);
  });

  it('measures from a peak that only a card saw', async () => {
    const ann = await guarded();
    world.hyperliquid.setPrice('ETH', 4500);
    expect(await mayBuy(ann)).toBe(true);
    world.hyperliquid.setPrice('ETH', 3900);
    expect(await mayBuy(ann)).toBe(false);
  });

  it('takes no deposit, withdrawal or spot buy for a gain or a loss', async () => {
    const ann = await guarded();
    world.hyperliquid.setPrice('ETH', 3100);
    const drawdown = async () => /([\d.]+)% below/.exec((await ann.say('/limits')).text)?.[1];
    const before = await drawdown();
    expect(Number(before)).toBeCloseTo(4, 1);
    world.hyperliquid.fund(ann.owner, '50000');
    expect(await drawdown()).toBe(before);
    await world.skip(1000);
    world.hyperliquid.withdraw(ann.owner, '55000');
    expect(await mayBuy(ann)).toBe(true);
    expect(await drawdown()).toBe(before);
    expect((await ann.confirm('/buy BTC $1000 spot')).text).toContain('Filled');
    expect(Number(await drawdown())).toBeCloseTo(4, 0);
  });

  it('is not misled by a withdrawal between its two reads', async () => {
    const ann = await guarded();
    const venue = await (await world.app.core()).services.venues.get('hyperliquid');
    const { account } = venue;
    venue.account = async (access) => {
      venue.account = account;
      const read = await account(access);
      world.hyperliquid.withdraw(ann.owner, '5000');
      return read;
    };
    await later(MINUTE);
    await later(MINUTE);
    expect((await ann.say('/limits')).text).toMatch(/\$4,99\d\.\d\d, 0\.0\d% below/);
  });

  it.each(['reset', 'drawdown off', 'drawdown 20%'])('stays tripped for an hour after /limits %s', async (change) => {
    const ann = await guarded();
    world.hyperliquid.setPrice('ETH', 2900);
    await later(MINUTE);
    await ann.say(`/limits ${change}`);
    await later(58 * MINUTE);
    expect(await mayBuy(ann)).toBe(false);
    await world.skip(2 * MINUTE);
    expect((await ann.confirm('/buy SOL $100')).text).toContain('Filled');
  });

  it('outlives a renewal, and starts afresh on another wallet', async () => {
    const ann = await guarded();
    world.hyperliquid.setPrice('ETH', 2900);
    await later(MINUTE);
    await world.connect(ann, 'hyperliquid', ann.wallet);
    expect(await mayBuy(ann)).toBe(false);
    await world.connect(ann);
    expect((await ann.confirm('/buy SOL $100')).text).toContain('Filled');
    expect((await ann.say('/limits')).text).toMatch(/Drawdown guard\W+5%/);
  });
});
