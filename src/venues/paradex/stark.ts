import { computeHashOnElements, getStarkKey, keccak, sign } from '@scure/starknet';

// SNIP-12 revision 0, in which every field is a felt and the hash is Pedersen's.

/** Whose key signs, and for what. The account is the main one, also when a subkey signs. */
export interface Identity {
  chainId: string;
  account: string;
  secret: string;
}

/** A short string is its ASCII bytes as one number. */
const feltOf = (value: string | bigint): bigint =>
  typeof value === 'bigint' ? value : BigInt(`0x0${Buffer.from(value).toString('hex')}`);

/** The venue writes keys and addresses without leading zeros. */
export const toHex = (felt: bigint): string => `0x${felt.toString(16)}`;

export const publicKeyOf = (secret: string): string => toHex(BigInt(getStarkKey(secret)));

const hashOf = (elements: bigint[]): bigint => BigInt(String(computeHashOnElements(elements)));

type Fields = Record<string, string | bigint>;

function hashStruct(name: string, fields: Fields): bigint {
  const type = `${name}(${Object.keys(fields).map((field) => `${field}:felt`)})`;
  return hashOf([keccak(Buffer.from(type)), ...Object.values(fields).map(feltOf)]);
}

/** The order of `fields` is part of what is signed. */
export function signStruct({ chainId, account, secret }: Identity, name: 'Request' | 'Order', fields: Fields): string {
  const domain = hashStruct('StarkNetDomain', { name: 'Paradex', chainId, version: 1n });
  const hash = hashOf([feltOf('StarkNet Message'), domain, BigInt(account), hashStruct(name, fields)]);
  const { r, s } = sign(toHex(hash), secret);
  return JSON.stringify([String(r), String(s)]);
}
