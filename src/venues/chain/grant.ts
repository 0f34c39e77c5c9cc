import type { Hex } from 'viem';
import * as z from 'zod';
import type { Access } from '../account.ts';
import { RefusedError } from '../errors.ts';
import type { Call } from './calls.ts';
import { allows, grantOf, type SignedDelegation } from './delegation.ts';
import { zHex } from './node.ts';

export const Scope = z.object({
  targets: z.array(zHex),
  selectors: z.array(zHex),
  pins: z.array(z.object({ offset: z.number(), value: zHex })).optional(),
});
export const Terms = z.object({ account: zHex, delegate: zHex, expiry: z.number(), epoch: z.number() });

/** A key's `Access.profile`. The signatures are no secret: only the key can use them, and each order shows one. */
export const Profile = Terms.extend({ grants: z.array(z.object({ scope: Scope, signature: zHex })) });
export type Profile = z.infer<typeof Profile>;

export const profileOf = ({ profile }: Access): Profile => Profile.parse(profile);
export const accountIn = (access: Access): Hex => profileOf(access).account;

export const grantsOf = (profile: Profile): SignedDelegation[] =>
  profile.grants.map(({ scope, signature }) => ({ ...grantOf(profile, scope), signature }));

/** The closed list of what a key signs is the grant itself. */
export function grantFor(profile: Profile, call: Call): SignedDelegation {
  const grant = grantsOf(profile)[profile.grants.findIndex(({ scope }) => allows(scope, call))];
  if (!grant) throw new RefusedError('other', 'Your grant does not cover this market. Connect again to add it.');
  return grant;
}
