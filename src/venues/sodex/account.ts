import Big from 'big.js';
import * as z from 'zod';
import { decimal, sum } from '../../lib/decimal.ts';
import type { Account, Balance, Position, Terms } from '../account.ts';
import { zDecimal } from '../answer.ts';
import type { Market } from '../market.ts';
import { type Api, listOf } from './api.ts';

const SpotState = z.object({ aid: z.int(), B: listOf(z.object({ a: z.string(), t: zDecimal, l: zDecimal })) });

const Held = z.object({
  s: z.string(),
  sz: zDecimal,
  ep: zDecimal,
  ur: zDecimal,
  lp: zDecimal.nullish(),
  l: z.number(),
  m: z.string(),
});

const PerpState = z
  .object({
    av: zDecimal,
    am: zDecimal,
    ami: zDecimal.nullish(),
    P: listOf(Held),
    S: listOf(Held.pick({ s: true, l: true, m: true })),
  })
  .transform(({ av, am, ami, P, S }) => ({
    equity: av,
    available: am,
    availableIsolated: ami ?? am,
    positions: P.filter(({ sz }) => sz !== '0').map(toPosition),
    settings: [...S, ...P],
  }));

const DOLLARS = new Set(['USDC', 'USDT']);

export const readSpotState = (api: Api, owner: string): Promise<z.infer<typeof SpotState>> =>
  api.read(`/spot/accounts/${owner}/state`, 5, SpotState);

export const readPerpState = (api: Api, owner: string): Promise<z.infer<typeof PerpState>> =>
  api.read(`/perps/accounts/${owner}/state`, 5, PerpState);

function toPosition({ s, sz, ep, ur, lp, l }: z.infer<typeof Held>): Position {
  return {
    marketId: s,
    size: sz,
    entryPrice: ep,
    markPrice: decimal(Big(ur).div(sz).plus(ep).round(10)),
    unrealizedPnl: ur,
    liquidationPrice: lp && lp !== '0' ? lp : undefined,
    leverage: l,
    context: { held: sz },
  };
}

export async function readAccount(api: Api, owner: string, markets: Market[]): Promise<Account> {
  const [spot, { equity, available, positions }] = await Promise.all([
    readSpotState(api, owner),
    readPerpState(api, owner),
  ]);
  const nameOf = (coin: string): string =>
    markets.find(({ kind, wire }) => kind === 'spot' && wire.coin === coin)?.base ?? coin.replace(/^v/, '');
  const balances = spot.B.filter(({ t }) => t !== '0').map(
    ({ a, t, l }): Balance => ({ asset: nameOf(a), total: t, free: decimal(Big(t).minus(l)) }),
  );
  const cash = balances.filter(({ asset }) => DOLLARS.has(asset)).map(({ total }) => total);
  return { equity: decimal(sum([equity, ...cash])), available, balances, positions };
}

/** Each engine trades on its own money. `held` lets a look-up see a trade that history does not show yet. */
export async function readTerms(api: Api, owner: string, market: Market): Promise<Terms> {
  if (market.kind === 'spot') {
    const { B } = await readSpotState(api, owner);
    const cash = B.find(({ a }) => a === 'vUSDC');
    const held = B.find(({ a }) => a === market.wire.coin)?.t ?? '0';
    return { available: cash ? decimal(Big(cash.t).minus(cash.l)) : '0', context: { held } };
  }
  const state = await readPerpState(api, owner);
  const setting = state.settings.find(({ s }) => s === market.id);
  const isolated = setting?.m === 'ISOLATED';
  const held = state.positions.find(({ marketId }) => marketId === market.id)?.size ?? '0';
  return {
    leverage: setting?.l ?? (Number(market.wire.leverage) || undefined),
    isolated,
    available: isolated ? state.availableIsolated : state.available,
    context: { held, isolated },
  };
}
