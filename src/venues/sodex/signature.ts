import type { TypedDataParameter } from 'viem';
import { type Hex, keccak256, parseSignature, stringToHex, type TypedDataDomain, zeroAddress } from 'viem';
import type { Engine } from './api.ts';

export const CHAIN_IDS = { mainnet: 286623, testnet: 138565 };

/** `user` routes act on both engines at once. */
export type Route = Engine | 'user';

export interface Typed {
  domain: TypedDataDomain;
  types: Record<string, TypedDataParameter[]>;
  primaryType: string;
  message: Record<string, unknown>;
}

/** What a signature is good for. On a `user` route the chain may be any, so a wallet need not switch. */
export interface Scope {
  route: Route;
  chainId: number;
  nonce: number;
}

const DOMAIN_NAMES = { spot: 'spot', perps: 'futures', user: 'universal' };

export const domainOf = ({ route, chainId }: Scope): TypedDataDomain => ({
  name: DOMAIN_NAMES[route],
  version: '1',
  chainId,
  verifyingContract: zeroAddress,
});

export function exchangeAction(scope: Scope, type: string, body: string): Typed {
  const payloadHash = keccak256(stringToHex(`{"type":"${type}","params":${body}}`));
  const fields = [
    { name: 'payloadHash', type: 'bytes32' },
    { name: 'nonce', type: 'uint64' },
  ];
  return {
    domain: domainOf(scope),
    types: { ExchangeAction: fields },
    primaryType: 'ExchangeAction',
    message: { payloadHash, nonce: BigInt(scope.nonce) },
  };
}

/** The venue wants a byte for the kind of domain first, and refuses a `v` of 27 or 28. */
export function signedHeaders({ route, chainId, nonce }: Scope, signature: Hex): Record<string, string> {
  const parity = parseSignature(signature).yParity;
  return {
    'X-API-Chain': String(chainId),
    'X-API-Nonce': String(nonce),
    'X-API-Sign': `0x${route === 'user' ? '02' : '01'}${signature.slice(2, 130)}0${parity}`,
  };
}
