import { type Hex, numberToHex, pad, type TypedDataDomain } from 'viem';
import { signTypedData } from 'viem/accounts';
import type { Network } from '../venue.ts';

// Everything that is ever signed for Nado. A linked signer could sign withdrawals too, so no such type is here.

export const CHAINS = {
  mainnet: { chainId: 57_073, verifyingContract: '0x05ec92D78ED421f3D3Ada77FFdE167106565974E' },
  testnet: { chainId: 763_373, verifyingContract: '0x698D87105274292B5673367DEC81874Ce3633Ac2' },
} as const;

const FIELDS = {
  Order: {
    sender: 'bytes32',
    priceX18: 'int128',
    amount: 'int128',
    expiration: 'uint64',
    nonce: 'uint64',
    appendix: 'uint128',
  },
  Cancellation: { sender: 'bytes32', productIds: 'uint32[]', digests: 'bytes32[]', nonce: 'uint64' },
  ListTriggerOrders: { sender: 'bytes32', recvTime: 'uint64' },
  LinkSigner: { sender: 'bytes32', signer: 'bytes32', nonce: 'uint64' },
};

export interface Message {
  domain: TypedDataDomain;
  types: Record<string, { name: string; type: string }[]>;
  primaryType: string;
  message: Record<string, unknown>;
}

/** An order is verified by its product's id, written as an address, and all else by the Endpoint contract. */
export function messageOf(
  network: Network,
  primaryType: keyof typeof FIELDS,
  message: Record<string, unknown>,
  productId?: number,
): Message {
  const product = productId !== undefined && { verifyingContract: numberToHex(productId, { size: 20 }) };
  return {
    domain: { name: 'Nado', version: '0.0.1', ...CHAINS[network], ...product },
    types: { [primaryType]: Object.entries(FIELDS[primaryType]).map(([name, type]) => ({ name, type })) },
    primaryType,
    message,
  };
}

/** The zero address empties the slot. */
export const linkMessage = (network: Network, sender: string, signer: string, nonce: string): Message =>
  messageOf(network, 'LinkSigner', { sender, signer: pad(signer as Hex, { dir: 'right' }), nonce: BigInt(nonce) });

export const signWith = (secret: string, message: Message): Promise<Hex> =>
  signTypedData({ ...message, privateKey: secret as Hex });

/** Integers of 64 bits and more go as decimal strings. */
export const toBody = (value: unknown): string =>
  JSON.stringify(value, (_, each: unknown) => (typeof each === 'bigint' ? String(each) : each));
