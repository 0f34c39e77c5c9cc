import { getAddress, type Hex, zeroAddress } from 'viem';
import { signTypedData } from 'viem/accounts';
import type { Signer } from '../account.ts';
import type { Network } from '../venue.ts';

export type Params = Record<string, string | number | undefined>;

const CHAIN_IDS = { mainnet: 1666, testnet: 714 };

export const queryOf = (params: Params): string =>
  Object.entries(params)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name}=${encodeURIComponent(value)}`))
    .join('&');

/** A query string or form body. Method and path are not signed. `nonce` is the time in microseconds. */
export async function signQuery(
  network: Network,
  params: Params,
  { owner, signer, secret }: Pick<Signer, 'owner' | 'signer' | 'secret'>,
  nonce: number,
): Promise<string> {
  const msg = queryOf({ ...params, nonce, user: getAddress(owner), signer: getAddress(signer) });
  const signature = await signTypedData({
    privateKey: secret as Hex,
    domain: { name: 'AsterSignTransaction', version: '1', chainId: CHAIN_IDS[network], verifyingContract: zeroAddress },
    types: { Message: [{ name: 'msg', type: 'string' }] },
    primaryType: 'Message',
    message: { msg },
  });
  return `${msg}&signature=${signature}`;
}
