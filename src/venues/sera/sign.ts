import Big from 'big.js';
import { type Hex, parseSignature, serializeSignature, type TypedDataDomain, zeroAddress } from 'viem';
import * as z from 'zod';
import { MINUTE, SECOND } from '../../lib/time.ts';
import type { AnyAction, CancelAction, OrderAction, Signed, Stamp } from '../action.ts';
import { RefusedError } from '../errors.ts';
import type { SignRequest } from '../link.ts';
import { typedDataRequest } from '../typed-data.ts';
import { walletContext } from '../wallet.ts';
import { toAtoms } from './api.ts';
import { wireOf } from './market-data.ts';
import { type Deployment, domainOf } from './networks.ts';
import { Swap } from './quote.ts';

const STRUCTS = {
  Order:
    'address user,uint48 expiration,uint48 feeBps,address recipient,address fromToken,address toToken,uint256 fromAmount,uint256 toAmount,uint256 initialDepositAmount,uint256 uuid',
  Intent:
    'address taker,address inputToken,address outputToken,uint256 maxInputAmount,uint256 minOutputAmount,address recipient,uint256 initialDepositAmount,uint256 uuid,uint48 deadline',
  CancelOrder: 'address owner,uint256 orderId',
  ManageApiKey: 'address owner,string action,uint256 timestamp',
  Permit: 'address owner,address spender,uint256 value,uint256 nonce,uint256 deadline',
};

/** What the wallet signs, and the request that its signatures go into. */
export interface Unsigned {
  path: string;
  prompts: SignRequest[];
  body: object;
}

export const Payload = z.object({ path: z.string(), body: z.string().optional() });
export const OrderContext = z.object({ executorId: z.number(), restsUntil: z.number() });

function prompt(domain: TypedDataDomain, primaryType: keyof typeof STRUCTS, message: object): SignRequest {
  const fields = STRUCTS[primaryType].split(',').map((field) => {
    const [type = '', name = ''] = field.split(' ');
    return { name, type };
  });
  return typedDataRequest({ domain, types: { [primaryType]: fields }, primaryType, message: { ...message } });
}

/** The leg's random id, with the six bits that make it a version 4 UUID. */
export function orderIdOf(clientId: string): string {
  const variant = (8 + (Number.parseInt(clientId.charAt(16), 16) % 4)).toString(16);
  return clientId.replace(/^(.{8})(.{4}).(.{3}).(.{3})/, `$1-$2-4$3-${variant}$4-`);
}

/** The executor, the order, its group and a leg of zero, packed into the number that is signed. */
export function packId(orderId: string, executorId: number): string {
  const id = BigInt(`0x${orderId.replaceAll('-', '')}`);
  return String((BigInt(executorId) << 252n) | (id << 124n) | ((id >> 16n) << 12n));
}

export const swapOf = (action: AnyAction): Swap | undefined => Swap.optional().parse(action.context?.swap);

function limitOrder(domain: TypedDataDomain, action: OrderAction, owner: string, clientId: string): Unsigned {
  const { executorId, restsUntil } = OrderContext.parse(action.context);
  const { base, quote } = wireOf(action.market);
  const orderId = orderIdOf(clientId);
  const uuid = packId(orderId, executorId);
  const expiration = Math.floor(restsUntil / SECOND);
  const coins = { token: base.address, atoms: toAtoms(action.size, base.decimals) };
  const cost = { token: quote.address, atoms: toAtoms(Big(action.size).times(action.price), quote.decimals) };
  const [from, to] = action.side === 'buy' ? [cost, coins] : [coins, cost];
  const message = {
    ...{ user: owner, expiration, feeBps: 0, initialDepositAmount: '0', uuid },
    ...{ fromToken: from.token, toToken: to.token, fromAmount: from.atoms, toAmount: to.atoms },
    // The proceeds stay in the owner's vault account.
    recipient: zeroAddress,
  };
  return {
    path: '/orders',
    prompts: [prompt(domain, 'Order', message)],
    body: {
      owner_address: owner,
      side: action.side === 'buy' ? 'bid' : 'ask',
      amount: action.size,
      price: action.price,
      order_type: 'limit',
      // Base and quote whatever the side: only the signed struct turns round.
      from_address: base.address,
      to_address: quote.address,
      order_id: orderId,
      uuid_int: uuid,
      expiration,
    },
  };
}

function swap(domain: TypedDataDomain, { uuid, intent, permit }: Swap): Unsigned {
  const permits = permit ? [prompt(permit.domain as TypedDataDomain, 'Permit', permit.message)] : [];
  return {
    path: '/swap',
    prompts: [prompt(domain, 'Intent', intent), ...permits],
    body: { uuid, permit_deadline: permit?.message.deadline },
  };
}

function cancel(domain: TypedDataDomain, { orderId, context }: CancelAction, owner: string): Unsigned {
  const uuid = z.string().parse(context?.uuid);
  return {
    path: '/orders/cancel',
    prompts: [prompt(domain, 'CancelOrder', { owner, orderId: uuid })],
    body: { owner_address: owner, order_id: orderId, uuid_int: uuid },
  };
}

export const keyRequest = (deployment: Deployment, owner: string, timestamp: number): Unsigned => ({
  path: '/api-keys',
  prompts: [prompt(domainOf(deployment), 'ManageApiKey', { owner, action: 'create', timestamp })],
  body: { owner_address: owner, action: 'create', timestamp },
});

/** The closed list of what a wallet is asked to sign for an action. */
export function requestFor(deployment: Deployment, action: AnyAction, owner: string, clientId: string): Unsigned {
  const domain = domainOf(deployment);
  const quoted = swapOf(action);
  if (quoted) return swap(domain, quoted);
  if (action.type === 'cancel') return cancel(domain, action, owner);
  if (action.type === 'order' && action.timeInForce === 'gtc') return limitOrder(domain, action, owner, clientId);
  throw new RefusedError('unsupported', 'Sera takes only swaps, resting limit orders and cancels.');
}

export function signedBody({ body, prompts }: Unsigned, signatures: Hex[] = []): string {
  if (signatures.length !== prompts.length) throw new RefusedError('unsupported', 'The wallet has not signed it.');
  // Hardware wallets end a signature in 0 or 1, where Sera wants 27 or 28.
  const [signature, permit_signature] = signatures.map((each) => serializeSignature(parseSignature(each)));
  return JSON.stringify({ ...body, signature, permit_signature });
}

export function signAction(deployment: Deployment, action: AnyAction, owner: string, { clientId, now }: Stamp): Signed {
  const { signatures, sweep, validUntil: deadline = now + MINUTE } = walletContext(action);
  if (sweep) return { payload: JSON.stringify({ path: `/orders/cancel-all?owner_address=${owner}` }), deadline };
  const request = requestFor(deployment, action, owner, clientId);
  return { payload: JSON.stringify({ path: request.path, body: signedBody(request, signatures) }), deadline };
}
