import { SECOND } from '../../lib/time.ts';
import { type Fp5, fromBytes, toBytes } from './crypto/field.ts';
import { hash } from './crypto/poseidon2.ts';
import { sign } from './crypto/schnorr.ts';

export const CHAIN_IDS = { mainnet: 304, testnet: 300 };

/** What the official signer sets. No source shows the venue accepting less. */
export const TX_LIFETIME = 599 * SECOND;

/** All that we ever sign, each with its fields in the order of both the hash and the JSON. None moves funds. */
const KINDS = {
  changeKey: { type: 8, fields: ['PubKey', 'L1Sig'] },
  order: {
    type: 14,
    fields: [
      ...['MarketIndex', 'ClientOrderIndex', 'BaseAmount', 'Price', 'IsAsk'],
      ...['Type', 'TimeInForce', 'ReduceOnly', 'TriggerPrice', 'OrderExpiry'],
    ],
  },
  cancel: { type: 15, fields: ['MarketIndex', 'Index'] },
  leverage: { type: 20, fields: ['MarketIndex', 'InitialMarginFraction', 'MarginMode'] },
};

/** Bytes are hashed and sent in base64. A string is sent but not hashed. */
type Value = number | bigint | Buffer | string;

export interface Body {
  kind: keyof typeof KINDS;
  values: Record<string, Value>;
}

/** Where a key sits at the venue. */
export interface Seat {
  account: number;
  slot: number;
}

export interface Transaction extends Body, Seat {
  chainId: number;
  nonce: number;
  /** Any nonce above the last will do, rather than only the next. */
  skipNonce: boolean;
  expiredAt: number;
}

export interface SignedTransaction {
  type: number;
  info: string;
  hash: string;
}

/** Attribute 4 set to 1, padded to the four pairs that are hashed. */
const SKIP_NONCE = [4n, 1n, 0n, 0n, 0n, 0n, 0n, 0n];

function fieldsOf({ kind, values }: Body): [string, Value][] {
  return KINDS[kind].fields.map((name) => {
    const value = values[name];
    if (value === undefined) throw new Error(`The ${kind} transaction has no ${name}.`);
    return [name, value];
  });
}

function toElements(value: Value): bigint[] {
  if (typeof value === 'string') return [];
  return typeof value === 'object' ? fromBytes(value) : [BigInt(value)];
}

/** Integers are bare even above 2^53, which `JSON.stringify` cannot write. */
function toJson(value: Value): string {
  if (typeof value === 'object') return `"${value.toString('base64')}"`;
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

function hashOf(tx: Transaction): Fp5 {
  const head = [tx.chainId, KINDS[tx.kind].type, tx.nonce, tx.expiredAt, tx.account, tx.slot];
  const plain = hash([...head, ...fieldsOf(tx).map(([, value]) => value)].flatMap(toElements));
  return tx.skipNonce ? hash([...plain, ...hash(SKIP_NONCE)]) : plain;
}

export function signTransaction(tx: Transaction, secret: string, signer = sign): SignedTransaction {
  const digest = hashOf(tx);
  const fields: [string, Value][] = [
    ['AccountIndex', tx.account],
    ['ApiKeyIndex', tx.slot],
    ...fieldsOf(tx),
    ['ExpiredAt', tx.expiredAt],
    ['Nonce', tx.nonce],
    ['Sig', signer(secret, digest)],
  ];
  const members = fields.map(([name, value]) => `"${name}":${toJson(value)}`);
  return {
    type: KINDS[tx.kind].type,
    info: `{${members.join()},"L2TxAttributes":${tx.skipNonce ? '{"4":1}' : 'null'}}`,
    hash: toBytes(digest).toString('hex'),
  };
}
