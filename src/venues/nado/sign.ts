import { hashTypedData } from 'viem';
import * as z from 'zod';
import { MINUTE, SECOND } from '../../lib/time.ts';
import type { Signer } from '../account.ts';
import type { Action, CancelAction, OrderAction, Signed, Stamp, TriggerAction } from '../action.ts';
import { RefusedError } from '../errors.ts';
import type { Network } from '../venue.ts';
import { messageOf, signWith, toBody } from './messages.ts';
import { senderOf, toX18 } from './units.ts';

/** `digest` is the id of the order that it places or cancels. */
const Write = z.object({ host: z.enum(['gateway', 'trigger']), body: z.string(), digest: z.string() });
type Write = z.infer<typeof Write>;

export const writeOf = ({ payload }: Signed): Write => Write.parse(JSON.parse(payload));

export const RECEIVE_WINDOW = 15 * SECOND;
const NEVER = 4_294_967_295;

/** The parts of an order's `appendix`. */
export const BITS = {
  version: 1n,
  gtc: 0n,
  ioc: 1n << 9n,
  postOnly: 3n << 9n,
  reduceOnly: 1n << 11n,
  trigger: 1n << 12n,
};

export async function signAction(network: Network, action: Action, signer: Signer, stamp: Stamp): Promise<Signed> {
  // A nonce is the time after which the engine refuses the request, and then 20 random bits.
  const deadline = stamp.nonce + RECEIVE_WINDOW;
  const nonce = (BigInt(deadline) << 20n) + BigInt(`0x${stamp.clientId.slice(0, 5)}`);
  const signed = (write: Write): Signed => ({ payload: JSON.stringify(write), deadline });

  if (action.type === 'cancel') return signed(await signCancel(network, action, signer, nonce));
  if (action.type !== 'order' && action.type !== 'trigger') {
    throw new RefusedError('unsupported', 'The bot signs no such action on Nado.');
  }
  const isImmediate = action.type === 'order' && action.timeInForce === 'ioc';
  const expiration = BigInt(isImmediate ? Math.ceil((deadline + MINUTE) / SECOND) : NEVER);
  return signed(await signOrder(network, action, signer, { expiration, nonce }));
}

export async function signOrder(
  network: Network,
  action: OrderAction | TriggerAction,
  signer: Signer,
  times: { expiration: bigint; nonce: bigint },
): Promise<Write> {
  const productId = Number(action.market.id);
  const kind =
    action.type === 'trigger'
      ? BITS.ioc | BITS.reduceOnly | BITS.trigger
      : BITS[action.timeInForce] | (action.reduceOnly ? BITS.reduceOnly : 0n);
  const order = {
    sender: senderOf(signer),
    priceX18: toX18(action.price),
    amount: toX18(action.size) * (action.side === 'buy' ? 1n : -1n),
    ...times,
    appendix: BITS.version | kind,
  };
  const message = messageOf(network, 'Order', order, productId);
  const signature = await signWith(signer.secret, message);
  const trigger = action.type === 'trigger' ? conditionOf(action) : undefined;
  return {
    host: trigger ? 'trigger' : 'gateway',
    body: toBody({ place_order: { product_id: productId, order, signature, trigger } }),
    digest: hashTypedData(message),
  };
}

function conditionOf({ side, kind, triggerPrice }: TriggerAction): object {
  const rule = (side === 'sell') === (kind === 'tp') ? 'oracle_price_above' : 'oracle_price_below';
  return { price_trigger: { price_requirement: { [rule]: toX18(triggerPrice) } } };
}

async function signCancel(network: Network, action: CancelAction, signer: Signer, nonce: bigint): Promise<Write> {
  const tx = { sender: senderOf(signer), productIds: [Number(action.market.id)], digests: [action.orderId], nonce };
  const signature = await signWith(signer.secret, messageOf(network, 'Cancellation', tx));
  const host = action.isTrigger ? 'trigger' : 'gateway';
  return { host, body: toBody({ cancel_orders: { tx, signature } }), digest: action.orderId };
}
