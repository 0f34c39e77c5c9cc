import { defineNotice } from '../../db/outbox.ts';
import type { Decimal } from '../../lib/decimal.ts';
import type { Position } from '../../venues/account.ts';
import type { Market, Side } from '../../venues/market.ts';

export interface Place {
  venue: string;
  marketId: string;
  /** Absent once the venue no longer lists it. */
  market?: Market;
}

/** The new fills of one order, or of one position's liquidation, added up. */
export interface Execution {
  cause: 'order' | 'tp' | 'sl' | 'liquidation';
  marketId: string;
  side: Side;
  size: Decimal;
  price: Decimal;
  fee: Decimal;
  realizedPnl?: Decimal;
  time: number;
}

export type Danger = Pick<Position, 'marketId' | 'size' | 'markPrice'> & { liquidationPrice: Decimal; gap: Decimal };

export const orderFilled = defineNotice<Place & Execution>('order-filled');
export const liquidated = defineNotice<Place & Execution>('liquidated');
export const nearLiquidation = defineNotice<Place & Danger>('near-liquidation');
