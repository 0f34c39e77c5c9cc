import type { IsoDate } from './calendar.ts';
import type { Coin } from './coins.ts';
import { etfOpinion, type Flow } from './sources/etf.ts';
import { type CalendarDay, nearestRelease, type Release } from './sources/macro.ts';
import { type Article, newsOpinion } from './sources/news.ts';
import { type Opinion, total } from './sources/opinion.ts';
import { type Supply, stablecoinsOpinion } from './sources/stablecoins.ts';
import { type Purchase, treasuriesOpinion } from './sources/treasuries.ts';

export const WEIGHTS = { etf: 40, macro: 20, treasuries: 20, news: 15, stablecoins: 5 };
export type SourceName = keyof typeof WEIGHTS;
export type Direction = 'STRONG_BUY' | 'BUY' | 'HOLD' | 'SELL' | 'STRONG_SELL';

/** What was known at one moment. */
export interface Inputs {
  flows: Partial<Record<Coin, Flow[]>>;
  calendar: CalendarDay[];
  purchases: Purchase[];
  articles: Article[];
  supply: Supply[];
}

export const NO_INPUTS: Inputs = { flows: {}, calendar: [], purchases: [], articles: [], supply: [] };

export interface Source {
  name: SourceName;
  /** Null when it has no opinion. */
  z: number | null;
  weight: number;
  date: IsoDate | null;
  /** Dollars for `etf` and `stablecoins`, BTC for `treasuries`, articles for `news`, a release's name for `macro`. */
  figure: string | null;
  usual: string | null;
  citation: string;
}

/** One coin's reading, exactly as `/api/scores` gives it. */
export interface Score {
  symbol: Coin;
  score: number | null;
  z: number | null;
  /** Null when the evidence is too thin to give one. */
  direction: Direction | null;
  confidence: 'normal' | 'low' | null;
  sources: Source[];
}

export const STRONG = 1.5;
const CLEAR = 0.5;
const FAINT = 0.3;
/** Evidence is thin with fewer sources than this, or with less than this share of the weight that could be there. */
const ENOUGH = { sources: 3, coverage: 0.75 };

const PATHS: Record<SourceName, string> = {
  etf: '/etfs/summary-history',
  macro: '/macro/events',
  treasuries: '/btc-treasuries',
  news: '/news',
  stablecoins: '/analyses/stablecoin_total_market_cap',
};

const round = (value: number, places: number): number => Number(value.toFixed(places)) || 0;
export const logistic = (z: number): number => 1 / (1 + Math.exp(-z));
export const weightOf = (sources: Source[]): number => total(sources.map(({ weight }) => weight));
export const pullOf = ({ weight, z }: Source): number => weight * (z ?? 0);

export const isConfidentBuy = ({ direction, confidence }: Score): boolean =>
  confidence === 'normal' && (direction === 'BUY' || direction === 'STRONG_BUY');

export function scoreCoin(symbol: Coin, inputs: Inputs, now: number): Score {
  const evidence = [
    sourceOf('etf', etfOpinion(inputs.flows[symbol] ?? [], now)),
    ...(symbol === 'BTC' ? [sourceOf('treasuries', treasuriesOpinion(inputs.purchases, now))] : []),
    sourceOf('news', newsOpinion(inputs.articles, symbol, now)),
    sourceOf('stablecoins', stablecoinsOpinion(inputs.supply, now)),
  ];
  const sources = [...evidence, caution(nearestRelease(inputs.calendar, now), total(evidence.map(pullOf)))];
  const speaking = evidence.filter(({ weight }) => weight > 0);
  // Stablecoin supply is about the whole market, and alone says nothing of a coin.
  if (speaking.every(({ name }) => name === 'stablecoins'))
    return { symbol, score: null, z: null, direction: null, confidence: null, sources };

  const coverage = weightOf(evidence) / total(evidence.map(({ name }) => WEIGHTS[name]));
  const mean = total(sources.map(pullOf)) / weightOf(sources);
  // Shrinking above the threshold too would count every silent source as a zero.
  const z = round(mean * Math.min(1, coverage / ENOUGH.coverage), 6);
  const thin = speaking.length < ENOUGH.sources || coverage < ENOUGH.coverage;
  return {
    symbol,
    score: Math.round(100 * logistic(z)),
    z,
    direction: thin ? null : directionOf(z),
    confidence: thin || Math.abs(z) < FAINT ? 'low' : 'normal',
    sources,
  };
}

function sourceOf(name: SourceName, opinion: Opinion | undefined): Source {
  return {
    name,
    z: opinion ? round(opinion.z, 6) : null,
    weight: round(WEIGHTS[name] * (opinion?.freshness ?? 0), 2),
    date: opinion?.date ?? null,
    figure: opinion?.figure ?? null,
    usual: opinion?.usual ?? null,
    citation: `SoSoValue ${PATHS[name]}`,
  };
}

/** A release is a risk, not a direction: it pulls a positive reading down as far as neutral, and leaves any other. */
function caution(release: Release | undefined, pull: number): Source {
  const silent = { ...sourceOf('macro', undefined), date: release?.date ?? null, figure: release?.name ?? null };
  if (!release || release.z === 0 || pull <= 0) return silent;
  return { ...silent, z: round(Math.max(release.z, -pull / WEIGHTS.macro), 6), weight: WEIGHTS.macro };
}

function directionOf(z: number): Direction {
  if (Math.abs(z) < CLEAR) return 'HOLD';
  if (Math.abs(z) < STRONG) return z > 0 ? 'BUY' : 'SELL';
  return z > 0 ? 'STRONG_BUY' : 'STRONG_SELL';
}
