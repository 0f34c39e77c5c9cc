import Big from 'big.js';
import { type Decimal, decimal } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import type { Market } from '../venues/market.ts';
import { fold } from './normalize.ts';
import type { Amount } from './order.ts';

const COMMON_NAMES = new Map(
  Object.entries({
    BTC: 'BITCOIN BITCOINS XBT 比特币 ビットコイン 비트코인',
    ETH: 'ETHEREUM ETHER 以太坊 イーサリアム 이더리움',
    SOL: 'SOLANA ソラナ 솔라나',
    XRP: 'RIPPLE 瑞波币 リップル 리플',
    DOGE: 'DOGECOIN 狗狗币 ドージコイン 도지코인',
  }).flatMap(([coin, names]) => names.split(' ').map((name) => [name, coin] as const)),
);

const KIND_ORDER = { perp: 0, spot: 1, option: 2 };
const MAX_NAME_LENGTH = 40;

const clean = (typed: string): string => fold(typed).toUpperCase().replace(/^\$/, '').replaceAll(' ', '');
const coinOf = (name: string): string => COMMON_NAMES.get(name) ?? name;
const symbolOf = (market: Market): string => market.symbol.toUpperCase();
const baseOf = (market: Market): string => market.base.toUpperCase();

/** The names of one unit of size: `KPEPE` and `1000PEPE`, whichever of them the venue uses. */
function unitNames(market: Market): string[] {
  const { multiplier = 1 } = market;
  const scaled = multiplier === 1 ? [] : [multiplier, ...(multiplier === 1000 ? ['K'] : [])];
  return [symbolOf(market), ...scaled.map((prefix) => prefix + baseOf(market))];
}

/** The market that `typed` names. It never guesses: with two equally good ones there is none. */
export function findMarket(markets: Market[], typed: string, kind?: Market['kind']): Market | undefined {
  const name = clean(typed);
  const eligible = kind ? markets.filter((market) => market.kind === kind) : markets;
  const exact = eligible.find((market) => symbolOf(market) === name);
  if (exact) return exact;

  const ofCoin = (coin: string, wanted: Market['kind']): Market[] =>
    eligible.filter(
      (market) =>
        market.kind === wanted && (baseOf(market) === coinOf(coin) || unitNames(market).includes(coinOf(coin))),
    );
  const [, left, quote] = /^(.+)\/(.+)$/.exec(name) ?? [];
  if (left && quote) {
    if (kind === 'perp') return /^USD[CT]?$/.test(quote) ? findMarket(eligible, left, kind) : undefined;
    const pairs = ofCoin(left, 'spot');
    const quoted = pairs.filter((market) => market.quote.toUpperCase() === quote);
    return quoted.length === 0 && /^USD[CT]?$/.test(quote) ? inDollars(pairs) : only(quoted);
  }

  // The whole name comes first, since a coin's own may end in USD.
  for (const coin of [name, name.replace(/(?:[-_]?USD[CT]?)?(?:[-_]?PERP|\.P)?$/, '')]) {
    const perps = ofCoin(coin, 'perp');
    const pairs = coin !== name && /(PERP|\.P)$/.test(name) ? [] : ofCoin(coin, 'spot');
    // A market such as `xyz:TSLA` answers to its bare coin only when no other could.
    const main = perps.filter((market) => !market.symbol.includes(':'));
    if (perps.length > 0) return only(main.length > 0 ? main : [...perps, ...pairs]);
    if (pairs.length > 0) return inDollars(pairs) ?? only(pairs);
  }
  return undefined;
}

const only = (markets: Market[]): Market | undefined => (markets.length === 1 ? markets[0] : undefined);

function inDollars(pairs: Market[]): Market | undefined {
  const usdc = pairs.filter((market) => market.quote === 'USDC');
  return only(usdc.length > 0 ? usdc : pairs.filter((market) => market.quote.includes('USD')));
}

/** Markets that `typed` may be a slip for, the likeliest first. */
export function nearMarkets(markets: Market[], typed: string, limit = 3): Market[] {
  const name = coinOf(clean(typed));
  if (!name || name.length > MAX_NAME_LENGTH) return [];
  const coin = name.replace(/(?<=.)(?:[-/_].*|USD[CT]?)$/, '').replace(/^(?:.*:)?(?:10{3,})?/, '');
  const tolerance = coin.length > 4 ? 2 : 1;
  return ranked(markets, limit, (market) => {
    if (market.kind === 'option') return undefined;
    const slips = Math.min(distance(coin, baseOf(market)), distance(name, symbolOf(market)));
    if (slips <= tolerance && slips < coin.length) return slips;
    return coin.length > 2 && baseOf(market).startsWith(coin) ? tolerance + 1 : undefined;
  });
}

/** The market named, then those that start with the text, then those that hold it. Ties keep the order given. */
export function searchMarkets(markets: Market[], typed: string, limit: number): Market[] {
  const name = coinOf(clean(typed));
  if (!name) return markets.slice(0, limit);
  const named = findMarket(markets, typed);
  return ranked(markets, limit, (market) => {
    const names = [baseOf(market), ...unitNames(market)];
    if (market === named) return 0;
    if (market.kind === 'option') return symbolOf(market).includes(name) ? 4 : undefined;
    if (names.includes(name)) return 1;
    if (names.some((known) => known.startsWith(name))) return 2;
    return symbolOf(market).includes(name) ? 3 : undefined;
  });
}

const standing = (market: Market): number => KIND_ORDER[market.kind] * 2 + Number(market.symbol.includes(':'));

function ranked(markets: Market[], limit: number, rankOf: (market: Market) => number | undefined): Market[] {
  return markets
    .flatMap((market) => {
      const rank = rankOf(market);
      return rank === undefined ? [] : [{ market, rank }];
    })
    .sort((a, b) => a.rank - b.rank || standing(a.market) - standing(b.market))
    .slice(0, limit)
    .map(({ market }) => market);
}

/** Edits between two names, counting swapped neighbours as one. Stops counting at `budget`. */
function distance(a: string, b: string, budget = 3): number {
  if (a === b || budget === 0) return 0;
  if (!a || !b) return Math.min(budget, a.length + b.length);
  if (a[0] === b[0]) return distance(a.slice(1), b.slice(1), budget);
  const after = (skipA: number, skipB: number): number => 1 + distance(a.slice(skipA), b.slice(skipB), budget - 1);
  const swapped = a[0] === b[1] && a[1] === b[0];
  return Math.min(after(1, 0), after(0, 1), after(1, 1), swapped ? after(2, 2) : budget);
}

/** An amount of coins in the market's units of size: on kPEPE, `1000000 pepe` and `1000 kpepe` are both 1000. */
export function coinSize(market: Market, amount: Amount): Decimal {
  const unit = coinOf(clean(amount.coin ?? market.symbol).replace(/[-_]PERP$/, ''));
  if (unit === baseOf(market)) return decimal(Big(amount.value).times(Big(1).div(market.multiplier ?? 1)));
  if (unitNames(market).some((name) => name === unit || name === `${unit}-PERP`)) return amount.value;
  throw new Problem('input.wrongUnit', { unit, market: market.symbol, base: market.base });
}
