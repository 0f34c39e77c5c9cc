import type { Hex } from 'viem';
import { signTypedData } from 'viem/accounts';
import * as z from 'zod';
import type { JsonObject } from '../../lib/json.ts';
import { MINUTE, SECOND } from '../../lib/time.ts';
import type { Access, Signer } from '../account.ts';
import type { AnyAction, OrderAction, Signed, Stamp, TransferAction, TriggerAction } from '../action.ts';
import { RefusedError } from '../errors.ts';
import type { Network } from '../venue.ts';
import { feeCeiling } from './fees.ts';
import { seconds } from './market-data.ts';
import {
  type Encoded,
  type Envelope,
  encodeOrder,
  encodeQuote,
  encodeTransfer,
  nonceAt,
  Placed,
  signedParams,
  TradeContext,
  TransferContext,
  typedAction,
} from './wire.ts';

/** The venue may refuse a signature that lasts under five minutes. */
export const SIGNATURE_LIFE = 330 * SECOND;
const ARRIVAL = 30 * SECOND;

const Payload = z.object({ method: z.string(), params: z.record(z.string(), z.json()) });
export const readPayload = (payload: string): { method: string; params: JsonObject } =>
  Payload.parse(JSON.parse(payload));

/** No signature may outlive its key. */
export const withinKey = ({ expiresAt }: Access, time: number): number =>
  expiresAt === undefined ? time : Math.min(time, expiresAt - MINUTE);

export const mayTransfer = ({ profile }: Access): boolean => profile.transfers === true;

export async function signEncoded(
  network: Network,
  encoded: Encoded,
  envelope: Envelope,
  secret: string,
): Promise<JsonObject> {
  const signature = await signTypedData({ ...typedAction(network, encoded, envelope), privateKey: secret as Hex });
  return signedParams(encoded, envelope, signature);
}

export async function signAction(network: Network, action: AnyAction, key: Signer, stamp: Stamp): Promise<Signed> {
  const { clientId: label, now } = stamp;
  const deadline = now + ARRIVAL;
  const stored = (method: string, params: JsonObject): Signed => ({
    payload: JSON.stringify({ method, params }),
    deadline,
  });

  async function signed(encoded: Encoded, unsigned: JsonObject, until = now + SIGNATURE_LIFE): Promise<Signed> {
    const nonce = nonceAt(stamp.nonce, Number.parseInt(label.slice(0, 8), 16));
    const envelope = { nonce, expiry: seconds(withinKey(key, until)), owner: key.owner, signer: key.signer };
    return stored(encoded.method, { ...(await signEncoded(network, encoded, envelope, key.secret)), ...unsigned });
  }

  switch (action.type) {
    case 'order':
    case 'trigger':
      return signed(encodeOrder(action, feeCeiling(action)), { label, reject_timestamp: deadline }, lapseOf(action));
    case 'quote':
      return signed(encodeQuote(action), { label });
    case 'transfer':
      checkOwnership(action, key);
      return signed(encodeTransfer(action), {});
    case 'cancel': {
      // A cancel is not signed: the headers authorise it.
      const order = { subaccount_id: Placed.parse(action.context).subaccount, order_id: action.orderId };
      return action.isTrigger
        ? stored('private/cancel_trigger_order', order)
        : stored('private/cancel', { ...order, instrument_name: action.market.id });
    }
    case 'leverage':
      throw new RefusedError('unsupported', 'Derive has no leverage setting.');
  }
}

/** An order ends with its signature, so one that rests is signed until the time that its card showed. */
function lapseOf(action: OrderAction | TriggerAction): number | undefined {
  if (action.type === 'order' && action.timeInForce === 'ioc') return undefined;
  if (action.type === 'order' && action.reduceOnly) {
    throw new RefusedError('unsupported', 'A reduce-only order cannot rest on the book.');
  }
  return TradeContext.required().parse(action.context).restsUntil;
}

/** The key's scope holds the venue to the same rule. */
function checkOwnership({ from, to, context }: TransferAction, key: Signer): void {
  const { owner, own } = TransferContext.parse(context);
  if (!mayTransfer(key) || owner !== key.owner || !own.includes(from) || !own.includes(to)) {
    throw new RefusedError('unsupported', "This key moves funds only between its owner's subaccounts, if allowed to.");
  }
}
