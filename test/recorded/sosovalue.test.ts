import { describe, expect, it } from 'vitest';
import { readBars } from '../../src/signals/backtest/read.ts';
import { performanceOf, simulate } from '../../src/signals/backtest/simulate.ts';
import { isTradingDay } from '../../src/signals/calendar.ts';
import { FEEDS, toInputs } from '../../src/signals/feeds.ts';
import { scoreCoin } from '../../src/signals/score.ts';
import { loadRecorded } from './load.ts';

const answers = loadRecorded('sosovalue');
const series = loadRecorded('btc-etf-flows-and-price');

/** BTC on a day, from the recorded answers through the real feeds. */
async function readingOn(date: string) {
  const now = Date.parse(`${date}T12:00Z`);
  async function get(path, row) {
    const answer = answers.responses.find(({ request }) => request === `GET ${path.replace('?limit=100', '')}`);
    return (answer?.response.data ?? []).map((each) => row.parse(each));
  }
  const fetched = FEEDS.map(async (feed) =>
    (await feed.fetch(get, now)).map(({ value }) => ({ feed: feed.name, value })),
  );
  const score = scoreCoin('BTC', toInputs((await Promise.all(fetched)).flat()), now);
  return { ...score, ...Object.fromEntries(score.sources.map((source) => [source.name, source])) };
}

describe.skipIf(!answers)('the recorded answers', () => {
  it("give POD's flow z, and no direction on so little", async () => {
    const { etf, direction } = await readingOn('2026-08-03');
    expect(etf).toMatchObject({
      z: -1.60858,
      weight: 40,
      date: '2026-07-31',
      figure: '-265372778.16',
      usual: '26879136',
    });
    expect(direction).toBeNull();
  });

  it('drop a flow that is 11 days old, count sales, and flag CPI without letting it raise the score', async () => {
    const { etf, treasuries, macro, score } = await readingOn('2026-08-11');
    expect(etf.weight).toBe(0);
    expect(treasuries).toMatchObject({ figure: '-3328', date: '2026-08-10', weight: 20 });
    expect(macro).toMatchObject({ figure: 'CPI', date: '2026-08-11', weight: 0 });
    expect(score).toBeLessThan(50);
  });
});

describe.skipIf(!series)('the recorded BTC series', () => {
  it('has flows on exactly the trading days, but for one day of mourning', () => {
    const differing = series.rows.filter(([date, flow]) => isTradingDay(date) !== (flow !== null));
    expect(differing.map(([date]) => date)).toEqual(['2025-01-09']);
  });

  it('gives the returns in docs/scores.md', () => {
    const { reading, holding } = simulate(readBars(Buffer.from([series.columns, ...series.rows].join('\n'))));
    expect([reading, holding].map((steps) => performanceOf(steps, 1).gain.toFixed(3))).toEqual(['0.470', '1.767']);
  });
});
