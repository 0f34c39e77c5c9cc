import * as z from 'zod';
import { DAY, HOUR, MINUTE } from '../lib/time.ts';
import { zDecimal } from '../venues/answer.ts';
import { dateOf } from './calendar.ts';
import { COINS, type Coin } from './coins.ts';
import type { Inputs } from './score.ts';
import type { Get } from './sosovalue.ts';
import { NEWS_DAYS, readArticle } from './sources/news.ts';
import { SUPPLY_POINTS } from './sources/stablecoins.ts';

/** One figure, under a name that its later revisions share. */
export interface Item {
  item: string;
  /** The time that it is about. */
  time: number;
  value: object;
}

export interface Feed {
  name: string;
  every: number;
  /** How long after its time a figure can still enter a score. */
  lasts: number;
  fetch(get: Get, now: number): Promise<Item[]>;
}

const COMPANIES = 5;

const IsoDate = z.iso.date();
const Time = zDecimal.transform(Number).pipe(z.int().min(Date.UTC(2000, 0)).max(Date.UTC(2100, 0)));
const FlowRow = z.object({
  date: IsoDate,
  total_net_inflow: zDecimal,
  total_net_assets: zDecimal.optional().catch(undefined),
});
const CalendarRow = z.object({ date: IsoDate, events: z.array(z.string()) });
const NewsRow = z.object({
  id: z.union([z.string(), z.number()]),
  release_time: Time,
  title: z.string().nullish(),
  content: z.string().nullish(),
  matched_currencies: z.array(z.object({ name: z.string().nullish(), full_name: z.string().nullish() })).nullish(),
});
const SupplyRow = z.object({ timestamp: Time, mcap: zDecimal });
const CompanyRow = z.object({ ticker: z.string().regex(/^\w[\w.-]*$/) });
const PurchaseRow = z.object({ date: IsoDate, btc_acq: zDecimal });

const daily = <T extends { date: string }>(value: T): Item => ({
  item: value.date,
  time: Date.parse(value.date),
  value,
});

const flows = (coin: Coin): Feed => ({
  name: `etf:${coin}`,
  every: 30 * MINUTE,
  lasts: 60 * DAY,
  async fetch(get) {
    // Any start date beyond 30 days is refused, so the longer baseline is built from what has been stored.
    const rows = await get(`/etfs/summary-history?symbol=${coin}&country_code=US`, FlowRow);
    return rows.map((row) => daily({ date: row.date, flow: row.total_net_inflow, assets: row.total_net_assets }));
  },
});

const macro: Feed = {
  name: 'macro',
  every: 6 * HOUR,
  lasts: 14 * DAY,
  // Kept whole, so that a release that is moved leaves its old date.
  fetch: async (get, now) => [daily({ date: dateOf(now), days: await get('/macro/events', CalendarRow) })],
};

const news: Feed = {
  name: 'news',
  every: 15 * MINUTE,
  lasts: NEWS_DAYS * DAY,
  async fetch(get) {
    const rows = await get('/news?page=1&page_size=100', NewsRow);
    return rows.flatMap(({ id, release_time: time, title, content, matched_currencies: matched }) => {
      const names = (matched ?? []).flatMap(({ name, full_name }) => [name ?? '', full_name ?? '']);
      const value = readArticle(time, `${title ?? ''} ${content ?? ''}`, names);
      return value ? [{ item: `${id}@${time}`, time, value }] : [];
    });
  },
};

const stablecoins: Feed = {
  name: 'stablecoins',
  every: 6 * HOUR,
  lasts: 45 * DAY,
  async fetch(get) {
    const rows = await get(`/analyses/stablecoin_total_market_cap?limit=${SUPPLY_POINTS}`, SupplyRow);
    return rows.map(({ timestamp, mcap }) => daily({ date: dateOf(timestamp), supply: mcap }));
  },
};

/** All the companies or none: a total with one of them missing would pass for a real one. */
const treasuries: Feed = {
  name: 'treasuries',
  every: 6 * HOUR,
  lasts: 365 * DAY,
  async fetch(get) {
    const items: Item[] = [];
    for (const { ticker } of (await get('/btc-treasuries', CompanyRow)).slice(0, COMPANIES)) {
      for (const { date, btc_acq: btc } of await get(
        `/btc-treasuries/${ticker}/purchase-history?limit=100`,
        PurchaseRow,
      )) {
        items.push({ ...daily({ date, btc }), item: `${date} ${ticker}` });
      }
    }
    return items;
  },
};

/** In the order that they are fetched. Together they make 19 calls. */
export const FEEDS: Feed[] = [...COINS.map(flows), macro, news, stablecoins, treasuries];

/** Stored figures, in the order of their items, back in the shapes that the feeds gave them. */
export function toInputs(rows: { feed: string; value: unknown }[]): Inputs {
  const of = <T>({ name }: Feed): T[] => rows.filter(({ feed }) => feed === name).map(({ value }) => value as T);
  return {
    flows: Object.fromEntries(COINS.map((coin) => [coin, of(flows(coin))])),
    calendar: of<{ days: Inputs['calendar'] }>(macro).at(-1)?.days ?? [],
    articles: of(news),
    supply: of(stablecoins),
    purchases: of(treasuries),
  };
}
