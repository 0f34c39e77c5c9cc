import Big from 'big.js';
import * as z from 'zod';
import { decimal, max, min, sum } from '../../lib/decimal.ts';
import { memo } from '../../lib/memo.ts';
import { Problem } from '../../lib/problem.ts';
import { DAY } from '../../lib/time.ts';
import type { Account, Balance, OpenOrder, Terms } from '../account.ts';
import { zDecimal } from '../answer.ts';
import type { Market } from '../market.ts';
import type { VenueContext } from '../venue.ts';
import type { Api } from './api.ts';
import { readEach, tradedIn } from './dexes.ts';
import { assetName, DOLLARS, dexOf, onDex, zSide } from './names.ts';
import { readAllPerps, readPerpState } from './perp-state.ts';

const SpotState = z.object({
  balances: z.array(z.object({ coin: z.string(), token: z.int().optional(), total: zDecimal, hold: zDecimal })),
  tokenToAvailableAfterMaintenance: z.unknown().optional(),
});

const ActiveAssetData = z.object({
  leverage: z.object({ type: z.enum(['cross', 'isolated']), value: z.number() }),
  availableToTrade: z.tuple([zDecimal, zDecimal]),
});

const OpenOrders = z.array(
  z.object({
    coin: z.string(),
    oid: z.int(),
    side: zSide,
    sz: zDecimal,
    limitPx: zDecimal,
    reduceOnly: z.boolean(),
    isTrigger: z.boolean(),
    triggerPx: zDecimal,
    orderType: z.string(),
  }),
);

const UNIFIED_MODES = ['unifiedAccount', 'portfolioMargin'];
const MOST_ACCOUNTS = 20_000;

export function createAccountReader(api: Api, { clock, markets }: VenueContext): (owner: string) => Promise<Account> {
  // The account's mode weighs five times as much as its balances, whose shape changes with it.
  const modes = memo<{ unified: boolean; looksUnified: boolean }>(clock, DAY, MOST_ACCOUNTS);

  return async (user) => {
    const listed = await markets();
    const readingSpot = api.info({ type: 'spotClearinghouseState', user }, SpotState);
    const [perps, spot, mode] = await Promise.all([
      readAllPerps(api, user, listed),
      readingSpot,
      modes(user, async () => ({ unified: await isUnified(api, user), looksUnified: looksUnified(await readingSpot) })),
    ]);
    // A stale mode would count the margin twice, or not at all.
    if (mode.looksUnified !== looksUnified(spot)) {
      Object.assign(mode, { unified: await isUnified(api, user), looksUnified: looksUnified(spot) });
    }
    const { unified } = mode;

    const balances = toBalances(spot);
    const dollars = sum(balances.filter(({ asset }) => DOLLARS.has(asset)).map(({ total }) => total));
    return {
      // In a unified account the perp value mirrors dollars that the spot balance already holds.
      equity: decimal(unified ? dollars : dollars.plus(perps.accountValue)),
      available: unified ? (balances.find(({ asset }) => asset === 'USDC')?.free ?? '0') : perps.withdrawable,
      balances,
      positions: perps.positions,
    };
  };
}

const isUnified = async (api: Api, user: string): Promise<boolean> =>
  UNIFIED_MODES.includes(await api.info({ type: 'userAbstraction', user }, z.string()));

const looksUnified = (spot: z.infer<typeof SpotState>): boolean => spot.tokenToAvailableAfterMaintenance !== undefined;

function toBalances({ balances }: z.infer<typeof SpotState>): Balance[] {
  return balances.flatMap(({ coin, token, total, hold }) => {
    const asset = assetName(coin);
    // Rows without a token are shares in outcome markets.
    if (!asset || token === undefined || total === '0') return [];
    return [{ asset, total, free: decimal(max(0, Big(total).minus(hold))) }];
  });
}

export async function readTerms(api: Api, user: string, market: Market): Promise<Terms> {
  if (market.kind !== 'perp') return {};
  const data = await api.info({ type: 'activeAssetData', user, coin: market.id }, ActiveAssetData);
  return {
    leverage: data.leverage.value,
    isolated: data.leverage.type === 'isolated',
    // One figure for each side. The larger includes what closing the position would free.
    available: decimal(min(...data.availableToTrade)),
    context: { isCross: data.leverage.type === 'cross' },
  };
}

/** As `readTerms`, but where a dex has nothing to trade with or to close, it says which token is missing. */
export async function readFundedTerms(api: Api, user: string, market: Market): Promise<Terms> {
  const dex = dexOf(market.id);
  const [terms, state] = await Promise.all([
    readTerms(api, user, market),
    dex ? readPerpState(api, user, dex) : undefined,
  ]);
  if (terms.available !== '0' || state?.accountValue !== '0' || state.positions.length > 0) return terms;
  const mode = (await isUnified(api, user)) ? 'unified' : 'standard';
  throw new Problem(`hyperliquid.noCollateral.${mode}`, { dex, token: market.quote });
}

export async function readOpenOrders(api: Api, user: string, markets: Market[]): Promise<OpenOrder[]> {
  const read = async (dex: string): Promise<z.infer<typeof OpenOrders>> => {
    const orders = await api.info({ type: 'frontendOpenOrders', user, ...onDex(dex) }, OpenOrders);
    return orders.filter(({ coin }) => dexOf(coin) === dex);
  };
  const [main, dexes] = await Promise.all([read(''), readEach(markets, tradedIn(markets), read)]);
  return [...main, ...dexes.flat()].map((order) => ({
    id: String(order.oid),
    marketId: order.coin,
    side: order.side,
    size: order.sz,
    price: order.limitPx,
    reduceOnly: order.reduceOnly,
    ...(order.isTrigger && {
      trigger: { kind: order.orderType.startsWith('Take Profit') ? 'tp' : 'sl', price: order.triggerPx },
    }),
  }));
}
