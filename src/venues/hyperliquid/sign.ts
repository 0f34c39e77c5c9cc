import { Encoder } from '@msgpack/msgpack';
import { domainSeparator, type Hex, hexToBytes, keccak256, numberToBytes, stringToBytes, zeroAddress } from 'viem';
import { sign } from 'viem/accounts';
import { SECOND } from '../../lib/time.ts';
import type { Signer } from '../account.ts';
import type { Action, Signed, Stamp } from '../action.ts';
import type { Network } from '../venue.ts';
import { toWire, type WireAction } from './wire.ts';

export type WireSignature = { r: Hex; s: Hex; v: number };

/** How long the venue may accept an action. Its own web app allows the same. */
const LIFETIME = 15 * SECOND;

const hash = (...parts: Uint8Array[]): Uint8Array => keccak256(Buffer.concat(parts), 'bytes');
const uint64 = (value: number): Uint8Array => numberToBytes(value, { size: 8 });

// The EIP-712 message differs only in its last field, so the rest is hashed once.
const DOMAIN = { name: 'Exchange', version: '1', chainId: 1337, verifyingContract: zeroAddress };
const PREFIX = hexToBytes(`0x1901${domainSeparator({ domain: DOMAIN }).slice(2)}`);
const AGENT_TYPE = hash(stringToBytes('Agent(string source,bytes32 connectionId)'));
const SOURCES = { mainnet: hash(stringToBytes('a')), testnet: hash(stringToBytes('b')) };
const NO_VAULT = Uint8Array.of(0);

const encoder = new Encoder();

export async function signAction(network: Network, action: Action, signer: Signer, stamp: Stamp): Promise<Signed> {
  const wire = toWire(action, stamp.clientId);
  const { nonce } = stamp;
  const expiresAfter = stamp.now + LIFETIME;
  const signature = await signAsAgent(network, connectionId(wire, nonce, expiresAfter), signer.secret);
  return { payload: JSON.stringify({ action: wire, nonce, signature, expiresAfter }), deadline: expiresAfter };
}

export function connectionId(action: WireAction, nonce: number, expiresAfter?: number): Uint8Array {
  const expiry = expiresAfter === undefined ? [] : [Uint8Array.of(0), uint64(expiresAfter)];
  return hash(encoder.encode(action), uint64(nonce), NO_VAULT, ...expiry);
}

export async function signAsAgent(network: Network, id: Uint8Array, secret: string): Promise<WireSignature> {
  const digest = keccak256(Buffer.concat([PREFIX, hash(AGENT_TYPE, SOURCES[network], id)]));
  const { r, s, v } = await sign({ hash: digest, privateKey: secret as Hex });
  return { r, s, v: Number(v) };
}
