import * as z from 'zod';
import type { Access, OpenOrder } from '../account.ts';
import type { VenueContext } from '../venue.ts';
import { type Api, explainSigner } from './api.ts';
import { messageOf, signWith } from './messages.ts';
import { CODES, hasCode } from './refusals.ts';
import { BITS, RECEIVE_WINDOW } from './sign.ts';
import { senderOf, unsign, zX18 } from './units.ts';

const Resting = z.object({
  product_id: z.int(),
  digest: z.string(),
  price_x18: zX18,
  amount: zX18,
  unfilled_amount: zX18,
});
type Resting = z.infer<typeof Resting>;
const Books = z.object({ product_orders: z.array(z.object({ orders: z.array(Resting) })) });

const Trigger = z.object({
  order: z.object({
    product_id: z.int(),
    digest: z.string(),
    order: z.object({ priceX18: zX18, amount: zX18, appendix: z.string().regex(/^\d+$/) }),
    trigger: z.object({ price_trigger: z.object({ price_requirement: z.record(z.string(), zX18) }).optional() }),
  }),
  /** A word while it waits, and an object once it has ended. */
  status: z.union([z.string(), z.record(z.string(), z.unknown())]),
});
export type Trigger = z.infer<typeof Trigger>;

const WAITING = ['waiting_price', 'waiting_dependency'];

export async function readOpenOrders(api: Api, context: VenueContext, access: Access): Promise<OpenOrder[]> {
  const products = (await context.markets()).map(({ id }) => Number(id));
  const [books, triggers] = await Promise.all([
    api.query({ type: 'orders', sender: senderOf(access), product_ids: products }, 2 * products.length, Books),
    readTriggers(api, context, access, { status_types: WAITING }),
  ]);
  return [...books.product_orders.flatMap(({ orders }) => orders.map(fromResting)), ...triggers.flatMap(fromTrigger)];
}

export const findResting = (api: Api, marketId: string, digest: string): Promise<Resting | undefined> =>
  api.query({ type: 'order', product_id: Number(marketId), digest }, 1, Resting).catch((error: unknown) => {
    if (hasCode(error, CODES.noOrder)) return undefined;
    throw error;
  });

/** The one private read. Its signature lasts seconds and cannot be stocked, so `readSecret` is the key itself. */
export async function readTriggers(
  api: Api,
  { network, clock }: Pick<VenueContext, 'network' | 'clock'>,
  access: Access,
  filter: { status_types: string[] } | { digests: string[] },
): Promise<Trigger[]> {
  const tx = { sender: senderOf(access), recvTime: BigInt(Math.floor(clock()) + RECEIVE_WINDOW) };
  const signature = await signWith(access.readSecret ?? '', messageOf(network, 'ListTriggerOrders', tx));
  const query = { type: 'list_trigger_orders', tx, signature, ...filter };
  const listed = api.query(query, 1, z.object({ orders: z.array(Trigger) }), 'trigger');
  return (await listed.catch(explainSigner(api, access))).orders;
}

const fromResting = (order: Resting): OpenOrder => ({
  id: order.digest,
  marketId: String(order.product_id),
  ...unsign(order.unfilled_amount),
  price: order.price_x18,
  reduceOnly: false,
});

function fromTrigger({ order: { product_id, digest, order, trigger } }: Trigger): OpenOrder[] {
  const [condition] = Object.entries(trigger.price_trigger?.price_requirement ?? {});
  if (!condition) return [];
  const [rule, price] = condition;
  const { side, size } = unsign(order.amount);
  const kind = (side === 'sell') === rule.endsWith('above') ? 'tp' : 'sl';
  const reduceOnly = (BigInt(order.appendix) & BITS.reduceOnly) !== 0n;
  const marketId = String(product_id);
  return [{ id: digest, marketId, side, size, price: order.priceX18, reduceOnly, trigger: { kind, price } }];
}
