import type { Hex } from 'viem';
import * as z from 'zod';
import type { Network } from '../venue.ts';
import type { Write } from './api.ts';
import { CHAIN_IDS, domainOf, exchangeAction, type Scope, signedHeaders, type Typed } from './signature.ts';

/** A set bit switches a right off. A mask has to include trading or cancelling, and trading covers cancels. */
export const OFF = { trade: 1, cancel: 2, withdraw: 4, transfer: 8 };
const MASK = OFF.cancel | OFF.withdraw | OFF.transfer;
const EVM_KEY = 1;

/** What the owner's wallet signs for: a key's name on an account, at one time and on the wallet's chain. */
export const Consent = z.object({
  owner: z.string(),
  accountID: z.int(),
  name: z.string(),
  publicKey: z.string(),
  chainId: z.int(),
  nonce: z.int(),
});
export type Consent = z.infer<typeof Consent>;

/** A wallet prompt, and the request that its signature makes. */
export interface Prompt {
  typed: Typed;
  write(signature: Hex): Write;
}

const GRANT = 'UserSignedAddPermissionedAPIKeyAction';
const GRANT_FIELDS = [
  { name: 'chainID', type: 'uint64' },
  { name: 'nonce', type: 'uint64' },
  { name: 'accountID', type: 'uint64' },
  { name: 'name', type: 'string' },
  { name: 'keyType', type: 'uint8' },
  { name: 'publicKey', type: 'bytes' },
  { name: 'expiresAt', type: 'uint64' },
  { name: 'permissions', type: 'uint64' },
];

/** Only the `user` route signs the mask. The engines' own routes for adding a key do not. */
export function grantPrompt(network: Network, consent: Consent, expiresAt: number): Prompt {
  const { owner, accountID, name, publicKey, chainId, nonce } = consent;
  const scope: Scope = { route: 'user', chainId, nonce };
  const key = { publicKey, expiresAt, permissions: MASK };
  const message = { chainID: CHAIN_IDS[network], nonce, accountID, name, keyType: EVM_KEY, ...key };
  const body = JSON.stringify({ accountID, name, type: EVM_KEY, ...key });
  return {
    typed: { domain: domainOf(scope), types: { [GRANT]: GRANT_FIELDS }, primaryType: GRANT, message },
    write: (signature) => ({
      method: 'POST',
      path: `/user/${owner}/api-keys`,
      headers: signedHeaders(scope, signature),
      body,
    }),
  };
}

export function revokePrompt({ owner, accountID, name, chainId, nonce }: Consent, route: Scope['route']): Prompt {
  const scope = { route, chainId, nonce };
  const body = JSON.stringify({ accountID, name });
  const path = route === 'user' ? `/user/${owner}/api-keys` : `/${route}/accounts/api-keys`;
  return {
    typed: exchangeAction(scope, 'revokeAPIKey', body),
    write: (signature) => ({ method: 'DELETE', path, headers: signedHeaders(scope, signature), body }),
  };
}
