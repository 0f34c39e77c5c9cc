import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sum } from '../../src/lib/decimal.ts';
import { DAY, HOUR } from '../../src/lib/time.ts';
import { basket, PROFILES } from '../../src/signals/basket.ts';
import { dateOf, isTradingDay } from '../../src/signals/calendar.ts';
import { scoreCoin } from '../../src/signals/score.ts';
import { readArticle } from '../../src/signals/sources/news.ts';

const at = (date) => Date.parse(`${date}T12:00Z`);
/** The Monday after the newest flow. */
const NOW = at('2026-08-03');
const NOTHING = { flows: {}, calendar: [], purchases: [], articles: [], supply: [] };
/** Mean 0, standard deviation 100. */
const BASELINE = [100, -100, 100, -100, 100, -100, 0];

function flowsOf(values, { last = '2026-07-31', assets = undefined } = {}) {
  const dates = Array.from({ length: 90 }, (_, index) => dateOf(at(last) - index * DAY)).filter(isTradingDay);
  return values.map((flow, index) => ({ date: dates[index], flow: String(flow), assets }));
}
const supplyOf = (changes) =>
  [...changes, 0].map((_, index) => ({
    date: dateOf(NOW - index * DAY),
    supply: String(3e11 + 1e6 * changes.slice(index).reduce((a, b) => a + b, 0)),
  }));
const articles = (count, tone) => Array(count).fill({ time: NOW, coins: ['BTC', 'ETH'], tone });
/** Flow z as given, news z 1 and stablecoin z 1. */
function full(z) {
  const flows = flowsOf([100 * z, ...BASELINE]);
  return {
    ...NOTHING,
    flows: { BTC: flows, ETH: flows },
    articles: articles(3, 1),
    supply: supplyOf([100, ...BASELINE]),
  };
}
const source = (name, inputs, now = NOW) =>
  scoreCoin('BTC', { ...NOTHING, ...inputs }, now).sources.find((each) => each.name === name);
const etf = (flows, now = NOW) => source('etf', { flows: { BTC: flows } }, now);
const cpi = (date) => [{ date, events: ['Existing Home Sales', 'Core CPI (MoM)'] }];

it('is the logistic of the weighted mean of its sources', () => {
  // (40 × 2 + 15 × 1 + 5 × 1) / 60
  expect(scoreCoin('ETH', full(2), NOW)).toMatchObject({
    z: 1.666667,
    score: 84,
    direction: 'STRONG_BUY',
    confidence: 'normal',
  });
});

it.each([
  [0.25, 'BUY', 'normal'],
  [0.1, 'HOLD', 'normal'],
  [-0.5, 'HOLD', 'low'],
  [-1.25, 'SELL', 'normal'],
])('reads a flow z of %d as %s with %s confidence', (z, direction, confidence) => {
  expect(scoreCoin('ETH', full(z), NOW)).toMatchObject({ direction, confidence });
});

describe('weekends, holidays and stale data', () => {
  it('fades a flow by trading days, until there is no score', () => {
    const flows = flowsOf([200, ...BASELINE]);
    const days = ['08-01', '08-03', '08-04', '08-05', '08-06', '08-07', '08-08'];
    expect(days.map((day) => etf(flows, at(`2026-${day}`)).weight)).toEqual([40, 40, 40, 30, 20, 10, 0]);
    expect(scoreCoin('BTC', { ...NOTHING, flows: { BTC: flows } }, at('2026-08-11')).score).toBeNull();
  });

  it('does not age a flow over Good Friday', () => {
    expect(etf(flowsOf([200, ...BASELINE], { last: '2026-04-02' }), at('2026-04-07')).weight).toBe(40);
  });

  it('is not moved by order, a repeated date, a zero on a closed day or a row from the future', () => {
    const flows = flowsOf([200, ...BASELINE]);
    const extra = [flows[2], { date: '2026-08-01', flow: '0' }, { date: '2026-08-04', flow: '-900' }];
    expect(etf([...flows.toReversed(), ...extra])).toMatchObject({ z: 2, date: '2026-07-31' });
  });
});

describe('little variance', () => {
  it.each([
    ['have never had a flow', Array(19).fill(0)],
    ['have had few', [0, 5, 0, 0, -3, 0, 0, 0, 2, 0]],
    ['never vary', Array(19).fill(0.1)],
  ])('has no opinion on funds that %s', (_, earlier) => {
    expect(etf(flowsOf([1e6, ...earlier]))).toMatchObject({ z: null, weight: 0 });
  });

  it("clamps z, and measures a flow against the funds' size", () => {
    expect(etf(flowsOf([530, ...BASELINE])).z).toBe(2.5);
    expect(etf(flowsOf([530, ...BASELINE], { assets: '10000000' })).z).toBe(0.106);
  });
});

it('is not diluted by a source with nothing to say', () => {
  const inputs = { ...full(2), calendar: cpi('2026-08-05') };
  expect(scoreCoin('BTC', inputs, NOW).z).toBe(1.666667);
  expect(source('macro', inputs)).toMatchObject({ z: null, weight: 0, figure: 'CPI', date: '2026-08-05' });
  expect(readArticle(NOW, 'Bitcoin conference opens', ['BTC'])).toBeUndefined();
});

it('shrinks one surviving source, and gives it no direction', () => {
  const alone = (inputs) => scoreCoin('BTC', { ...NOTHING, ...inputs }, NOW);
  expect(alone({ flows: full(2.4).flows })).toMatchObject({ z: 1.6, direction: null, confidence: 'low' });
  expect(alone({ articles: articles(27, 1) })).toMatchObject({ z: 0.45, direction: null });
  expect(alone({ supply: supplyOf([900, ...BASELINE]) }).score).toBeNull();
});

describe('a macro release', () => {
  it('lowers a positive reading, most on the day', () => {
    const scores = ['02', '03', '04', '05'].map((day) =>
      scoreCoin('ETH', { ...full(2), calendar: cpi(`2026-08-${day}`) }, NOW),
    );
    expect(scores.map(({ z }) => z)).toEqual([1.1, 0.95, 1.1, 1.666667]);
  });

  it('never raises a score, turns one negative, or makes one by itself', () => {
    const calendar = cpi('2026-08-03');
    const holds = fc.property(fc.integer({ min: -300, max: 300 }), (z) => {
      const [without, near] = [[], calendar].map((days) => scoreCoin('BTC', { ...full(z / 100), calendar: days }, NOW));
      expect(near.score).toBeLessThanOrEqual(without.score);
      expect(near.score).toBeGreaterThanOrEqual(Math.min(50, without.score));
    });
    fc.assert(holds, { seed: 7 });
    expect(scoreCoin('BTC', { ...NOTHING, calendar }, NOW)).toMatchObject({ score: null, direction: null });
  });
});

describe('treasuries', () => {
  const monthly = (btc) =>
    Array.from({ length: 11 }, (_, index) => ({ date: dateOf(NOW - (index + 1.5) * 30 * DAY), btc }));
  const z = (btc, earlier) => source('treasuries', { purchases: [{ date: '2026-08-01', btc }, ...earlier] }).z;

  it('count sales, and take habitual buying as neutral', () => {
    expect(z('-3000', [])).toBe(-1);
    expect([z('20000', monthly('20000')), z('23000', monthly('20000'))]).toEqual([0, 1]);
  });
});

describe('news', () => {
  const tone = (html) => readArticle(NOW, html, ['BTC'])?.tone;

  it('matches whole words once, outside markup', () => {
    expect(tone('A bank argues against it')).toBeUndefined();
    expect(tone('<a href="/crash" class="ban">Inflows</a>, more inflows, one inflow and a hack')).toBe(0);
  });

  it('takes the matched currencies before the text, and no common word for a coin', () => {
    expect(readArticle(NOW, 'Solana gains on Bitcoin', ['sol']).coins).toEqual(['SOL']);
    expect(readArticle(NOW, 'An avalanche of ETH outflows: see the link', []).coins).toEqual(['ETH']);
  });

  it('says little on one article, and fades', () => {
    expect([1, 27].map((count) => source('news', { articles: articles(count, 1) }).z)).toEqual([0.5, 1.8]);
    const weights = [24, 48, 72].map(
      (hours) => source('news', { articles: articles(3, 1) }, NOW + hours * HOUR).weight,
    );
    expect(weights).toEqual([15, 7.5, 0]);
  });
});

it('takes no glitch in stablecoin supply for a change', () => {
  const supply = supplyOf([100, ...BASELINE]);
  const glitch = { date: '2026-08-04', supply: '12' };
  expect(source('stablecoins', { supply: [glitch, ...supply] }, NOW + DAY)).toMatchObject({
    z: 1,
    figure: '100000000',
  });
});

it('gives the dollars beside the z, since a smaller outflow scores above zero', () => {
  const flows = flowsOf([-400, ...BASELINE.map((flow) => flow - 500)]);
  expect(etf(flows)).toMatchObject({ z: 1, figure: '-400', usual: '-500', date: '2026-07-31' });
});

describe('a basket', () => {
  it('holds no coin on a strong sell', () => {
    expect(Object.fromEntries(basket('SOL', -1.6, 'sendit'))).toEqual({ SOL: '0', BTC: '0', USDC: '1' });
  });

  it('follows the profile, and adds up to exactly one', () => {
    expect(PROFILES.map((profile) => basket('BTC', 0, profile)[2][1])).toEqual(['0.8', '0.65', '0.5']);
    const whole = fc.property(
      fc.double({ min: -2.5, max: 2.5, noNaN: true }),
      fc.constantFrom(...PROFILES),
      (z, profile) => sum(basket('BTC', z, profile).map(([, share]) => share)).eq(1),
    );
    fc.assert(whole, { seed: 7 });
  });
});
