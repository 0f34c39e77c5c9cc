import Big from 'big.js';
import * as z from 'zod';
import { decimal } from '../../lib/decimal.ts';
import type { Access, Account, OpenOrder, Position, Terms } from '../account.ts';
import { zDecimal } from '../answer.ts';
import type { Market } from '../market.ts';
import { type Api, zSide } from './api.ts';
import { hedgeMode } from './refusals.ts';

const Margin = z.object({ totalMarginBalance: zDecimal, availableBalance: zDecimal });

/** Markets without a position are listed too. */
const Risks = z.array(
  z.object({
    symbol: z.string(),
    positionAmt: zDecimal,
    entryPrice: zDecimal,
    markPrice: zDecimal,
    unRealizedProfit: zDecimal,
    liquidationPrice: zDecimal,
    leverage: z.coerce.number(),
    marginType: z.string(),
    positionSide: z.string(),
  }),
);

const Resting = z.array(
  z.object({
    orderId: z.string(),
    symbol: z.string(),
    side: zSide,
    type: z.string(),
    price: zDecimal,
    stopPrice: zDecimal.default('0'),
    origQty: zDecimal,
    executedQty: zDecimal,
    reduceOnly: z.boolean().default(false),
    closePosition: z.boolean().default(false),
  }),
);

const TRIGGER_KINDS: Record<string, 'tp' | 'sl'> = {
  STOP: 'sl',
  STOP_MARKET: 'sl',
  TAKE_PROFIT: 'tp',
  TAKE_PROFIT_MARKET: 'tp',
};

export async function readPositions(api: Api, access: Access): Promise<Position[]> {
  const risks = await api.readAs(access, 'positionRisk', {}, 5, Risks);
  return risks
    .filter(({ positionAmt }) => positionAmt !== '0')
    .map((risk) => ({
      marketId: risk.symbol,
      size: risk.positionAmt,
      entryPrice: risk.entryPrice,
      markPrice: risk.markPrice,
      unrealizedPnl: risk.unRealizedProfit,
      liquidationPrice: risk.liquidationPrice === '0' ? undefined : risk.liquidationPrice,
      leverage: risk.leverage,
    }));
}

export async function readAccount(api: Api, access: Access): Promise<Account> {
  const [margin, positions] = await Promise.all([
    api.readAs(access, 'accountWithJoinMargin', {}, 5, Margin),
    readPositions(api, access),
  ]);
  return { equity: margin.totalMarginBalance, available: margin.availableBalance, balances: [], positions };
}

export async function readTerms(api: Api, access: Access, { id }: Market): Promise<Terms> {
  const risks = await api.readAs(access, 'positionRisk', { symbol: id }, 5, Risks);
  if (risks.some(({ positionSide }) => positionSide !== 'BOTH')) throw hedgeMode();
  const risk = risks.find(({ symbol }) => symbol === id);
  if (!risk) return {};
  return { leverage: risk.leverage, isolated: /isolated/i.test(risk.marginType) };
}

export async function readOpenOrders(api: Api, access: Access): Promise<OpenOrder[]> {
  const orders = await api.readAs(access, 'openOrders', {}, 40, Resting);
  return orders.map((order) => {
    const reduceOnly = order.reduceOnly || order.closePosition;
    // A stop that opens a position guards nothing, and must not be replaced as if it did.
    const kind = reduceOnly ? TRIGGER_KINDS[order.type] : undefined;
    return {
      id: order.orderId,
      marketId: order.symbol,
      side: order.side,
      size: decimal(Big(order.origQty).minus(order.executedQty)),
      price: order.price === '0' ? order.stopPrice : order.price,
      reduceOnly,
      trigger: kind && { kind, price: order.stopPrice },
    };
  });
}
