import Big from 'big.js';
import * as z from 'zod';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import type { Position } from '../account.ts';
import { zDecimal } from '../answer.ts';
import type { Api } from './api.ts';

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

export async function readPerpState(api: Api, user: string): Promise<PerpState> {
  const state = await api.info({ type: 'clearinghouseState', user }, ClearinghouseState);
  const positions = state.assetPositions
    .filter(({ position }) => position.szi !== '0')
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
