import * as z from 'zod';
import type { Access } from '../account.ts';
import { type Api, type Reader, zInteger, zList } from './api.ts';
import { CODES, noneIf } from './refusals.ts';
import type { Seat } from './transaction.ts';

/** Lower slots belong to Lighter's own apps. */
export const FIRST_SLOT = 4;
/** By custom the next one holds a key for making tokens. */
const LAST_SLOT = 252;
/** What an emptied slot holds. */
export const NO_KEY = '0'.repeat(80);

const Keys = z.object({ api_keys: zList(z.object({ api_key_index: zInteger, public_key: z.string() })) });
const Profile = z.object({ account: z.int(), slot: z.int() });

export const seatOf = ({ profile }: Access): Seat => Profile.parse(profile);
/** A link that only watches has an account but no slot. */
export const accountOf = ({ profile }: Access): number => Profile.shape.account.parse(profile.account);

/** The public key in each slot that has one. */
export async function readSlots(api: Api, account: number, reader?: Reader): Promise<Map<number, string>> {
  const answer = await api.read('apikeys', { account_index: account }, Keys, reader).catch(noneIf(CODES.noKey));
  const slots = (answer?.api_keys ?? []).map(
    (key) => [key.api_key_index, key.public_key.replace(/^0x/, '').toLowerCase()] as const,
  );
  return new Map(slots.filter(([, key]) => key !== NO_KEY));
}

export async function isRegistered(api: Api, access: Access): Promise<boolean> {
  const { account, slot } = seatOf(access);
  return (await readSlots(api, account, access)).get(slot) === access.signer;
}

/** From the top: other programs tend to take a low slot without looking, which would overwrite our key. */
export function freeSlot(taken: Map<number, string>): number | undefined {
  for (let slot = LAST_SLOT; slot >= FIRST_SLOT; slot--) if (!taken.has(slot)) return slot;
  return undefined;
}
