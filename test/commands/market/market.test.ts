import { afterAll, beforeEach, describe, expect, it, vi } from 'vitest';
import * as charts from '../../../src/cards/chart/index.ts';
import { labels } from '../../support/person.ts';
import { twin } from '../../support/twin.ts';
import { PLATFORMS, useWorld } from '../../support/world.ts';

// The real renderer runs. The spy only shows what it was given, which a PNG does not.
const renderChart = vi.spyOn(charts, 'renderChart');
afterAll(() => renderChart.mockRestore());
const drawn = () => renderChart.mock.calls.map(([chart]) => chart);

const bare = twin('Bare', (venue) => ({
  candles: undefined,
  async book(market) {
    const { bids, asks } = await venue.book(market);
    return { bids: bids.slice(0, 1), asks: asks.slice(0, 1), topOnly: true };
  },
}));
const world = useWorld({ venues: bare });

beforeEach(async () => {
  renderChart.mockClear();
  await world.skip(11_000);
});

describe.each(PLATFORMS)('on %s', (platform) => {
  it('sends a chart, and changes its interval by button', async () => {
    const ann = world.person(platform);
    const chart = await ann.press(await ann.say('/chart 15m'), 'BTC');
    expect(chart.text).toContain('BTC · 15m');
    expect(Buffer.from(chart.attachment?.bytes ?? []).toString('latin1', 1, 4)).toBe('PNG');
    const next = await ann.press(chart, '4h');
    expect(next.text).toContain('BTC · 4h');
    expect(next.attachment?.bytes).not.toEqual(chart.attachment?.bytes);
    expect(drawn().map(({ candles }) => candles[1].openTime - candles[0].openTime)).toEqual([900_000, 14_400_000]);
  });

  it("draws a trader's lines in private, and never in a group", async () => {
    const ann = await world.trader(platform);
    await ann.confirm('/long ETH $4000 10x tp 4000 sl 3200');
    await ann.confirm('/short BTC $100');
    await ann.say('/chart eth');
    const group = { id: platform === 'telegram' ? '-1001' : '1001' };
    await world.person(platform, { userId: ann.userId, group }).say('/chart eth');

    const [inPrivate, inGroup] = drawn().map(({ lines }) => lines?.map(({ kind, price }) => `${kind} ${price}`));
    expect(inPrivate?.toSorted()).toEqual(['entry 3500', 'sl 3200', 'tp 4000']);
    expect(inGroup).toEqual([]);
  });

  it('pages a long list of markets', async () => {
    const { listings } = world.hyperliquid.state;
    const coins = Array.from({ length: 150 }, (_, index) => `${platform}${index}`.toUpperCase());
    listings.push(...coins.map((coin) => ({ ...listings[0], coin, symbol: coin })));
    await world.skip(11 * 60_000);

    const ann = world.person(platform);
    const pages = [await ann.say(`/markets ${platform}`)];
    for (let next = labels(pages[0]).at(-1); next?.endsWith('›'); next = labels(ann.last()).at(-1)) {
      pages.push(await ann.press(ann.last(), next));
    }
    expect(pages.length).toBeGreaterThan(1);
    expect(pages.flatMap(({ text }) => text.match(/[A-Z]+\d+(?= · up to 40x)/g))).toEqual(coins);
  });
});

describe('/chart', () => {
  it("draws a paper trader's position, with its liquidation price", async () => {
    const ann = world.person();
    await ann.confirm('/short SOL $4000 10x');
    expect((await ann.say('/chart sol')).text).toContain('PAPER');
    expect(drawn()[0].lines?.map(({ kind }) => kind)).toEqual(['entry', 'liquidation']);
  });

  it.each(['4H btc', 'BTC 4 hours', '＄ＢＴＣ　４ｈ', 'btc 240m on Hyperliquid', 'btc 4時間'])(
    'reads "%s"',
    async (text) => expect((await world.person().say(`/chart ${text}`)).text).toContain('BTC · 4h'),
  );

  it.each(['2h', '15', '1M'])('answers %s with the intervals that there are', async (typed) => {
    expect((await world.person().say(`/chart btc ${typed}`)).text).toContain('Choose one of: 1m, 5m, 15m, 1h, 4h, 1d');
  });

  it('says so when a venue has no candles', async () => {
    expect((await world.person().say('/chart btc on bare')).text).toContain('Bare has no candles for BTC');
  });

  it('draws once for a burst', async () => {
    const charts = await Promise.all([1, 2, 3].map(() => world.person().say('/chart hype')));
    expect(charts.filter(({ attachment }) => attachment)).toHaveLength(3);
    expect(drawn()).toHaveLength(1);
  });
});

describe('/book', () => {
  it('shows the spread, and the value up to each price', async () => {
    const level = (price: string, size: string): [string, string] => [price, size];
    world.hyperliquid.setBook('HYPE', { bids: [level('24', '10')], asks: [level('26', '10'), level('30', '100')] });
    const { text } = await world.person().say('/book hype');
    expect(text).toMatch(/Spread\W+2 \(8%\)/);
    expect(text).toMatch(/Asks\s+30 · 100 · \$3,260\s+26 · 10 · \$260\s+Bids\s+24 · 10 · \$240/);
  });

  it('shows an empty side, and no spread', async () => {
    world.hyperliquid.setBook('HYPE', { bids: [], asks: [['26', '10']] });
    const { text } = await world.person().say('/book hype');
    expect(text).toMatch(/Bids\s+No orders/);
    expect(text).not.toContain('Spread');
  });

  it('labels the top of a book as that', async () => {
    expect((await world.person().say('/book btc on bare')).text).toContain('BTC top of book');
  });
});

describe('/markets', () => {
  it('searches by name and kind, and opens a price', async () => {
    const ann = world.person();
    expect(labels(await ann.say('/markets spot'))).toEqual(['HYPE/USDC', 'BTC/USDC']);
    expect(labels(await ann.say('/markets 1000'))).toEqual(['kPEPE']);
    expect(labels(await ann.say('/markets bitcoin'))).toEqual(['BTC', 'BTC/USDC']);
    expect((await ann.press(ann.last(), 'BTC/USDC')).text).toContain('BTC/USDC 97,450');
  });

  it('offers near names when nothing matches', async () => {
    expect(labels(await world.person().say('/markets eht'))).toEqual(['ETH']);
    expect((await world.person().say('/markets zzzzzz')).text).toContain('No market matches. Try');
  });
});
