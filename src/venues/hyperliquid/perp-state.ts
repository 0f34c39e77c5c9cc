import Big from 'big.js';
import * as z from 'zod';
import { type Decimal, decimal, sum } from '../../lib/decimal.ts';
import type { Position } from '../account.ts';
import { zDecimal } from '../answer.ts';
import type { Market } from '../market.ts';
import type { Api } from './api.ts';
import { dexesIn, isUnconfirmed, readEach } from './dexes.ts';
import { dexOf, onDex } from './names.ts';

const ClearinghouseState = z.object({
  marginSummary: z.object({ accountValue: zDecimal }),
  withdrawable: zDecimal,
  time: z.number().optional(),
  assetPositions: z.array(
    z.object({
      position: z.object({
        coin: z.string(),
        szi: zDecimal,
        entryPx: zDecimal.nullish(),
        positionValue: zDecimal,
        unrealizedPnl: zDecimal,
        liquidationPx: zDecimal.nullish(),
        leverage: z.object({ value: z.number() }),
      }),
    }),
  ),
});

export interface PerpState {
  accountValue: Decimal;
  withdrawable: Decimal;
  positions: Position[];
  /** The venue's own clock, as of this state. */
  time?: number;
}

export async function readPerpState(api: Api, user: string, dex = ''): Promise<PerpState> {
  const state = await api.info({ type: 'clearinghouseState', user, ...onDex(dex) }, ClearinghouseState);
  const positions = state.assetPositions
    .filter(({ position }) => position.szi !== '0' && dexOf(position.coin) === dex)
    .map(({ position }): Position => {
      const markPrice = decimal(Big(position.positionValue).div(position.szi).abs().round(8));
      return {
        marketId: position.coin,
        size: position.szi,
        entryPrice: position.entryPx ?? markPrice,
        markPrice,
        unrealizedPnl: position.unrealizedPnl,
        liquidationPrice: position.liquidationPx ?? undefined,
        leverage: position.leverage.value,
      };
    });
  const { marginSummary, withdrawable, time } = state;
  return { accountValue: marginSummary.accountValue, withdrawable, positions, time };
}

/** The positions and value of every dex together. What can be withdrawn is the main dex's alone. */
export async function readAllPerps(api: Api, user: string, markets: Market[]): Promise<PerpState> {
  const [main, dexes] = await Promise.all([
    readPerpState(api, user),
    readEach(markets, dexesIn(markets), (dex) => readPerpState(api, user, dex)),
  ]);
  // A proxy that knows nothing of dexes may answer for the main one again.
  const funded = isUnconfirmed(markets)
    ? dexes.filter(({ accountValue }) => accountValue !== main.accountValue)
    : dexes;
  return {
    ...main,
    accountValue: decimal(sum([main, ...funded].map(({ accountValue }) => accountValue))),
    positions: [main, ...dexes].flatMap(({ positions }) => positions),
  };
}
