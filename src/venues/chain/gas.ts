import Big from 'big.js';
import type { Hex } from 'viem';
import { privateKeyToAccount } from 'viem/accounts';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import type { Gas, Signer } from '../account.ts';
import { fromAtoms } from './calls.ts';
import type { Node } from './node.ts';

/** A top-up is sized for this many orders, and asked for when fewer than `LOW` are left. */
const TOP_UP = 25n;
const LOW = 5n;

export interface Fees {
  /** What a unit of gas costs now. */
  price: bigint;
  /** The most that it may cost. The key must hold this much, though it pays only `price`. */
  maxFeePerGas: bigint;
  maxPriorityFeePerGas: bigint;
}

export async function readFees(node: Node): Promise<Fees> {
  const [{ baseFeePerGas }, tip] = await Promise.all([node.block('latest'), node.tip()]);
  return { price: baseFeePerGas + tip, maxFeePerGas: 2n * baseFeePerGas + tip, maxPriorityFeePerGas: tip };
}

/** Monad bills the whole limit, used or not, so the margin is slight. */
export const padded = (estimate: bigint): bigint => (estimate * 115n) / 100n;

/** Up to two digits, for people to read and type. */
export const roughly = (wei: bigint): Decimal => decimal(Big(fromAtoms(wei, 18)).prec(2, Big.roundUp));

export const topUpFor = (units: bigint, { price }: Fees): Decimal => roughly(TOP_UP * units * price);

/** How a key stands for orders of `units` gas each. */
export async function readGas(node: Node, key: Hex, units: bigint): Promise<Gas> {
  const [fees, balance] = await Promise.all([readFees(node), node.balance(key)]);
  const cost = units * fees.price;
  return {
    coin: node.chain.coin,
    chain: node.chain.name,
    address: key,
    cost: roughly(cost),
    topUp: topUpFor(units, fees),
    level: balance < units * fees.maxFeePerGas ? 'empty' : balance < LOW * cost ? 'low' : 'enough',
  };
}

/**
 * The only transfer that a key ever signs: all of its own gas, to the wallet that made the grant.
 * Gives true once too little is left to send. Two instances that both try use one nonce, so one of them is mined.
 */
export async function returnGas(node: Node, key: Signer): Promise<boolean> {
  const sender = privateKeyToAccount(key.secret as Hex);
  const to = key.owner as Hex;
  const [fees, balance, nonce] = await Promise.all([
    readFees(node),
    node.balance(sender.address),
    node.count(sender.address),
  ]);
  if (balance === 0n) return true;

  // A fixed price leaves no change behind. It is high enough to replace an order that was never mined.
  const gasPrice = 2n * fees.maxFeePerGas;
  const gas = await node.estimateGas(sender.address, { to, data: '0x', value: 1n });
  const value = balance - gas * gasPrice;
  if (value <= 0n) return true;
  await node.broadcast(await sender.signTransaction({ chainId: node.chain.id, to, value, nonce, gas, gasPrice }));
  return false;
}
