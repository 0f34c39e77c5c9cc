import Big from 'big.js';
import * as z from 'zod';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import { SECOND } from '../../lib/time.ts';
import type { Access, Fill } from '../account.ts';
import type { Result } from '../action.ts';
import { UnknownError } from '../errors.ts';
import type { Api } from './api.ts';
import { senderOf, unsign, zX18 } from './units.ts';

const Traded = z.object({ digest: z.string(), base_filled: zX18, quote_filled: zX18, fee: zX18 });
type Traded = z.infer<typeof Traded>;

const zIndex = z.string().regex(/^\d+$/);
const Page = z.object({
  matches: z.array(
    Traded.extend({
      submission_idx: zIndex,
      post_balance: z.object({ base: z.object({ perp: z.object({ product_id: z.int() }).optional() }) }),
    }),
  ),
  txs: z.array(z.object({ submission_idx: zIndex, timestamp: z.coerce.number() })),
});

const PAGES = { size: 100, most: 20 };

/** `quote_filled` includes the fee. */
const priceOf = ({ base_filled, quote_filled, fee }: Traded): Decimal =>
  decimal(Big(quote_filled).plus(fee).div(base_filled).abs().prec(12));

/** The archive holds only orders that have traded. */
export async function findFilled(api: Api, digest: string): Promise<Result['filled']> {
  const { orders } = await api.archive({ orders: { digests: [digest] } }, 2, z.object({ orders: z.array(Traded) }));
  const order = orders.find((each) => each.digest === digest && each.base_filled !== '0');
  return order && { size: unsign(order.base_filled).size, price: priceOf(order), fee: order.fee };
}

/** Cross-margined perps only. The archive pages backwards from the newest. */
export async function readFills(api: Api, access: Access, since: number): Promise<Fill[]> {
  const fills: Fill[] = [];
  let idx: bigint | undefined;
  for (let page = 0; page < PAGES.most; page++) {
    const query = { matches: { subaccounts: [senderOf(access)], isolated: false, limit: PAGES.size, idx } };
    const { matches, txs } = await api.archive(query, 2 + PAGES.size / 10, Page);
    const times = new Map(txs.map((tx) => [tx.submission_idx, tx.timestamp * SECOND]));
    for (const match of matches) {
      const { digest, submission_idx: index, fee } = match;
      const [time, perp] = [times.get(index), match.post_balance.base.perp];
      if (time === undefined) throw new UnknownError('The archive listed a match without its transaction.');
      if (time < since) return fills.reverse();
      idx = BigInt(index) - 1n;
      if (!perp || match.base_filled === '0') continue;
      const place = { id: `${index}:${digest}`, orderId: digest, marketId: String(perp.product_id) };
      fills.push({ ...place, time, ...unsign(match.base_filled), price: priceOf(match), fee });
    }
    if (matches.length < PAGES.size) break;
  }
  return fills.reverse();
}
