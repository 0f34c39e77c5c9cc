import type Big from 'big.js';
import * as z from 'zod';
import { decimal, toStep } from '../../lib/decimal.ts';
import type { Json } from '../../lib/json.ts';
import { type Clock, SECOND } from '../../lib/time.ts';
import { costOf, type Lot, type PricedLot, type QuoteAction, type Rejection, type Result } from '../action.ts';
import { zDecimal } from '../answer.ts';
import { RefusedError } from '../errors.ts';
import type { Rfq } from '../extras.ts';
import { type Api, type Call, readPages } from './api.ts';
import { zSide } from './market-data.ts';
import type { Portfolios } from './portfolios.ts';
import { inVenueOrder, Placed, QuoteContext, wireLot } from './wire.ts';

const Leg = z.object({ instrument_name: z.string(), direction: zSide, amount: zDecimal });
type Leg = z.infer<typeof Leg>;

const Request = z.object({ rfq_id: z.string(), valid_until: z.number(), legs: z.array(Leg) });
const Requests = z.object({ rfqs: z.array(Request) });

const Offer = z.object({ quote_id: z.string(), direction: zSide, legs: z.array(Leg.extend({ price: zDecimal })) });
const Offers = z.object({ quotes: z.array(Offer) }).transform((page) => page.quotes);

const Appraisal = z.object({
  is_valid: z.boolean(),
  invalid_reason: z.string().nullish(),
  estimated_fee: zDecimal,
  suggested_max_fee: zDecimal,
});

export const Execution = z.object({ rfq_id: z.string(), status: z.string(), cancel_reason: z.string().nullish() });
const Executions = z.object({ quotes: z.array(Execution.extend({ nonce: z.string() })) });

/** A request about to lapse would take its quotes with it before the card could be confirmed. */
const WORTH_REUSING = 60 * SECOND;

const isLeg = (lot: Lot, leg: Leg): boolean =>
  leg.instrument_name === lot.market.id && leg.direction === lot.side && leg.amount === decimal(lot.size);

const areLegs = (lots: Lot[], legs: Leg[]): boolean =>
  legs.length === lots.length && lots.every((lot) => legs.some((leg) => isLeg(lot, leg)));

export function createRfq(api: Api, portfolios: Portfolios, clock: Clock): Rfq {
  return {
    async request(access, lots) {
      const call = api.as(access);
      const { subaccount_id } = await portfolios.choose(
        access,
        lots.map(({ market }) => market),
      );
      const { rfqs } = await call('private/get_rfqs', { subaccount_id, status: 'open' }, Requests);
      const open = rfqs.find(({ legs, valid_until }) => areLegs(lots, legs) && valid_until > clock() + WORTH_REUSING);
      const { rfq_id: id, valid_until: validUntil } =
        open ?? (await call('private/send_rfq', { subaccount_id, legs: inVenueOrder(lots).map(wireLot) }, Request));
      return { id, lots, validUntil, isNew: !open, context: { subaccount: subaccount_id } };
    },

    async best(access, { id, lots, context }) {
      const call = api.as(access);
      const of = { subaccount_id: Placed.parse(context).subaccount, rfq_id: id };
      const offers = await readPages(call, 'private/poll_quotes', { ...of, status: 'open' }, Offers);
      // A maker who buys would reverse every leg.
      const [best] = offers
        .filter(({ direction, legs }) => direction === 'sell' && areLegs(lots, legs))
        .map(({ quote_id, legs }): { quoteId: string; priced: PricedLot[]; cost: Big } => {
          const priced = lots.flatMap((lot) =>
            legs.filter((leg) => isLeg(lot, leg)).map(({ price }) => ({ ...lot, price })),
          );
          return { quoteId: quote_id, priced, cost: costOf(priced) };
        })
        .sort((a, b) => a.cost.cmp(b.cost));
      if (!best) return undefined;

      const params = { ...of, direction: 'buy', legs: inVenueOrder(lots).map(wireLot) };
      const appraisal = await call('private/rfq_get_best_quote', params, Appraisal);
      if (!appraisal.is_valid) throw new RefusedError('other', appraisal.invalid_reason ?? 'The trade is not valid.');
      return {
        lots: best.priced,
        fee: appraisal.estimated_fee,
        maxFee: decimal(toStep(appraisal.suggested_max_fee, '0.01', 'up')),
        context: { ...context, rfqId: id, quoteId: best.quoteId },
      };
    },
  };
}

export function executionOutcome({
  rfq_id,
  status,
  cancel_reason,
}: z.infer<typeof Execution>): Result | Rejection | 'pending' {
  if (status === 'filled') return { status: 'closed', orderId: rfq_id };
  if (status !== 'cancelled' && status !== 'expired') return 'pending';
  return { status: 'rejected', reason: 'other', detail: cancel_reason || status };
}

export async function findExecution(
  call: Call,
  { context }: QuoteAction,
  nonce: Json | undefined,
): Promise<Result | Rejection | 'pending' | undefined> {
  const { subaccount, rfqId } = QuoteContext.parse(context);
  const { quotes } = await call('private/get_quotes', { subaccount_id: subaccount, rfq_id: rfqId }, Executions);
  const ours = quotes.find((quote) => quote.nonce === nonce);
  return ours && executionOutcome(ours);
}
