import * as z from 'zod';
import { DAY, HOUR, SECOND } from '../../lib/time.ts';
import type { Signer } from '../account.ts';
import { type Identity, signStruct } from './stark.ts';

/** The headers of a signed login. They buy tokens that read, cancel and set leverage, but cannot place an order. */
const Login = z.object({
  'PARADEX-STARKNET-ACCOUNT': z.string(),
  'PARADEX-STARKNET-SIGNATURE': z.string(),
  'PARADEX-TIMESTAMP': z.string(),
  'PARADEX-SIGNATURE-EXPIRATION': z.string(),
});
export type Login = z.infer<typeof Login>;

/** The longest that the venue allows. */
const LIFETIME = 7 * DAY;
/** Should the venue refuse a login that was signed earlier, this makes it do so at linking, before any trade. */
const BACKDATED = HOUR;

export const identityOf = ({ owner, secret, profile }: Pick<Signer, 'owner' | 'secret' | 'profile'>): Identity => ({
  chainId: z.string().parse(profile.chainId),
  account: owner,
  secret,
});

/** Both times are in seconds. The signed path has no public key, although the address does. */
export function signLogin(identity: Identity, timestamp: number, expiration: number): Login {
  const times = { timestamp: BigInt(timestamp), expiration: BigInt(expiration) };
  const signature = signStruct(identity, 'Request', { method: 'POST', path: '/v1/auth', body: '', ...times });
  return {
    'PARADEX-STARKNET-ACCOUNT': identity.account,
    'PARADEX-STARKNET-SIGNATURE': signature,
    'PARADEX-TIMESTAMP': String(timestamp),
    'PARADEX-SIGNATURE-EXPIRATION': String(expiration),
  };
}

/** A login for the week ahead, so that reads need no private key. The daily check replaces it. */
export function readSecretFor(identity: Identity, now: number): string {
  const timestamp = Math.floor((now - BACKDATED) / SECOND);
  return JSON.stringify(signLogin(identity, timestamp, timestamp + LIFETIME / SECOND));
}

/** Nothing once it has lapsed. */
export function loginIn(readSecret: string | undefined, now: number): Login | undefined {
  const login = readSecret ? Login.parse(JSON.parse(readSecret)) : undefined;
  return login && Number(login['PARADEX-SIGNATURE-EXPIRATION']) * SECOND > now ? login : undefined;
}
