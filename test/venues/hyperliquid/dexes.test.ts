import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { useWorld } from '../../support/world.ts';
import { type Desk, openDesk } from './desk.ts';

describe('in chat', () => {
  const world = useWorld();
  beforeAll(() => world.hyperliquid.listDexes());

  test('a dex market is bought, guarded, listed and closed by a panic', async () => {
    const ann = await world.trader();
    expect((await ann.confirm('/buy XYZ:tsla $400 5x sl 380')).text).toContain('Filled');
    await ann.confirm('/buy xyz:TSLA $100 at 390');
    expect((await ann.say('/positions')).text).toMatch(/xyz:TSLA[\s\S]*380/);
    expect((await ann.say('/orders')).text).toContain('390');
    await ann.confirm('/close xyz:TSLA 50%');
    expect(world.hyperliquid.position(ann.owner, 'xyz:TSLA')).toBe('0.5');
    await ann.confirm('/panic');
    expect(world.hyperliquid.position(ann.owner, 'xyz:TSLA')).toBe('0');
    expect(world.hyperliquid.state.users.get(ann.owner).open.size).toBe(0);
  });

  test('a stop that fires and a price alert both send word', async () => {
    const ann = await world.trader();
    await ann.confirm('/buy xyz:TSLA $400 sl 380');
    await ann.say('/alert xyz:TSLA below 385');
    for (const wait of [0, 300_000]) await world.skip(wait).then(world.tick);
    const seen = ann.client.seen().length;
    world.hyperliquid.setPrice('xyz:TSLA', 379);
    await world.skip(300_000);
    await world.tick();
    world.hyperliquid.setPrice('xyz:TSLA', 400);
    const texts = ann.client
      .seen()
      .slice(seen)
      .map(({ text }) => text);
    expect(texts).toContainEqual(expect.stringMatching(/stop[\s\S]*xyz:TSLA|xyz:TSLA[\s\S]*stop/i));
    expect(texts).toContainEqual(expect.stringMatching(/xyz:TSLA[\s\S]*385/));
  });

  test('missing collateral is named', async () => {
    const ann = await world.trader();
    expect((await ann.say('/buy hyna:BTC $100')).text).toContain('margined in USDE, and you have none free');
    world.hyperliquid.useStandardAccount(ann.owner);
    expect((await ann.say('/buy xyz:TSLA $100')).text).toContain("Transfer USDC to xyz in Hyperliquid's app");
    world.hyperliquid.fundDex(ann.owner, 'hyna', '500');
    expect((await ann.confirm('/buy hyna:BTC $100')).text).toContain('Filled');
    expect(ann.executed()).toMatchObject([{ market: 'hyna:BTC' }]);
  });

  test('a position on a dex that is not traded is shown, and a panic says that it left it', async () => {
    const ann = await world.trader();
    await ann.confirm('/buy BTC $100');
    const { users, listings } = world.hyperliquid.state;
    const { positions } = users.get(ann.owner);
    positions.set(
      listings.find(({ coin }) => coin === 'para:OIL'),
      [...positions.values()][0],
    );
    expect((await ann.say('/positions')).text).toContain('para:OIL');
    expect((await ann.say('/panic')).text).toMatch(/Left out.*para:OIL/);
  });

  test('a dex whose markets are all delisted says so', async () => {
    const ann = await world.trader();
    world.hyperliquid.state.listings.find(({ coin }) => coin === 'hyna:BTC').isDelisted = true;
    await world.skip(660_000);
    expect((await ann.say('/buy hyna:BTC $100')).text).toContain('"hyna" has no active markets');
    expect((await ann.say('/price xyz:TSLQ')).text).toContain('Did you mean xyz:TSLA');
  });
});

describe('the adapter', () => {
  let desk: Desk;
  afterEach(() => desk.fake.close());

  async function open(settings = {}, lacks?) {
    const arrange = (fake) => Object.assign(fake, { lacks }).listDexes();
    desk = await openDesk({ arrange, settings });
  }
  const onDexes = () => desk.markets.filter(({ id }) => id.includes(':'));
  const buyTesla = () => {
    const market = { kind: 'perp', wire: { asset: 110_001 } };
    return desk.act(desk.order({ market, size: '1', price: '401' }));
  };

  test('ids, collateral and fees come from the metadata', async () => {
    await open();
    expect(onDexes()).toMatchObject([
      { symbol: 'xyz:TSLA', base: 'TSLA', quote: 'USDC', takerFee: '0.00009', wire: { asset: 110_001 } },
      { symbol: 'hyna:BTC', base: 'BTC', quote: 'USDE', takerFee: '0.0009', wire: { asset: 130_000 } },
    ]);
  });

  test.each([
    [' Para, nosuch ', ['para:OIL']],
    ['none', []],
  ])('the setting "%s" chooses the dexes', async (DEXES, symbols) => {
    await open({ DEXES });
    expect(onDexes().map(({ symbol }) => symbol)).toEqual(symbols);
    expect((await desk.venue.account(desk.key)).equity).toBe('10000');
  });

  test.each(['unified', 'standard'])("a %s account counts a dex's collateral once", async (mode) => {
    await open();
    if (mode === 'standard') desk.fake.useStandardAccount(desk.key.owner);
    desk.fake.fundDex(desk.key.owner, 'xyz', '500');
    await buyTesla();
    expect((await desk.venue.account(desk.key)).equity).toBe('10499.964');
    expect(await desk.venue.fills(desk.key, 0)).toMatchObject([{ marketId: 'xyz:TSLA', fee: '0.036' }]);
  });

  test('a dex that cannot be read is not passed over', async () => {
    await open();
    desk.fake.lacks = ({ dex }) => dex === 'xyz';
    await expect(desk.venue.account(desk.key)).rejects.toThrow();
    await expect(desk.venue.openOrders(desk.key)).rejects.toThrow();
    expect(await desk.venue.markets()).toEqual(desk.markets);
  });

  test('without a list of dexes their positions still show', async () => {
    await open({}, ({ type }) => type === 'perpDexs');
    await buyTesla();
    expect(onDexes()).toEqual([]);
    expect((await desk.venue.account(desk.key)).positions).toMatchObject([{ marketId: 'xyz:TSLA' }]);
  });

  test('a proxy that knows no dex at all serves the main markets', async () => {
    await open({}, ({ type, dex }) => type === 'perpDexs' || !!dex);
    await desk.act(desk.order());
    expect((await desk.venue.account(desk.key)).positions).toMatchObject([{ marketId: 'BTC' }]);
    expect(await desk.venue.openOrders(desk.key)).toEqual([]);
  });
});
