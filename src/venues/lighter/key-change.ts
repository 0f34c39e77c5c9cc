import { setTimeout as sleep } from 'node:timers/promises';
import type { Hex } from 'viem';
import * as z from 'zod';
import { Problem } from '../../lib/problem.ts';
import { UnknownError } from '../errors.ts';
import type { Draft } from '../link.ts';
import type { VenueContext } from '../venue.ts';
import { type Api, zInteger } from './api.ts';
import { CODES, hasCode } from './refusals.ts';
import { NO_KEY, readSlots } from './slots.ts';
import { CHAIN_IDS, signTransaction, TX_LIFETIME } from './transaction.ts';

/** Puts `publicKey` in a slot that holds `previous`. `secret` is the new key's, or the old one's to empty the slot. */
export const KeyChange = z.object({
  account: z.int(),
  slot: z.int(),
  nonce: z.int(),
  publicKey: z.string(),
  previous: z.string(),
  secret: z.string(),
});
type KeyChange = z.infer<typeof KeyChange>;

const NextNonce = z.object({ nonce: zInteger });

/** Milliseconds before each reading of the slot. Few, since each comes out of the shared budget. */
const PAUSES = [0, 1000, 2000, 4000];

const hex = (value: number): string => `0x${value.toString(16).padStart(16, '0')}`;

/** What the owner's wallet signs. The wording is the venue's. */
export const consentText = ({ publicKey, nonce, account, slot }: Omit<KeyChange, 'previous' | 'secret'>): string =>
  [
    'Register Lighter Account',
    '',
    `pubkey: 0x${publicKey}`,
    `nonce: ${hex(nonce)}`,
    `account index: ${hex(account)}`,
    `api key index: ${hex(slot)}`,
    'Only sign this message for a trusted client!',
  ].join('\n');

export async function draftChange(api: Api, wanted: Omit<KeyChange, 'nonce'>): Promise<Draft> {
  const { nonce } = await api.read(
    'nextNonce',
    { account_index: wanted.account, api_key_index: wanted.slot },
    NextNonce,
  );
  const change = { ...wanted, nonce };
  return { sign: [{ message: consentText(change) }], state: change };
}

/** The slot has the last word, since a repeated or unanswered change may have gone through. */
export async function applyChange(
  api: Api,
  { network, clock }: VenueContext,
  { account, slot, nonce, publicKey, previous, secret }: KeyChange,
  [signature]: Hex[],
): Promise<void> {
  const occupant = async (): Promise<string> => (await readSlots(api, account)).get(slot) ?? NO_KEY;
  const before = await occupant();
  if (before === publicKey) return;
  // The venue would overwrite someone else's key without a word.
  if (before !== previous) throw new Problem('lighter.link.slotTaken');
  if (!signature) throw new Problem('link.error.signatureCount', { expected: 1 });

  const values = { PubKey: Buffer.from(publicKey, 'hex'), L1Sig: signature };
  const envelope = { chainId: CHAIN_IDS[network], nonce, skipNonce: false, expiredAt: clock() + TX_LIFETIME };
  const signed = signTransaction({ kind: 'changeKey', values, account, slot, ...envelope }, secret);
  await api.submit(signed).catch((error: unknown) => {
    if (hasCode(error, CODES.noCollateral)) throw new Problem('lighter.link.noDeposit');
    if (!(error instanceof UnknownError)) throw error;
  });
  for (const pause of PAUSES) {
    await sleep(pause);
    if ((await occupant()) === publicKey) return;
  }
  throw new Problem('lighter.link.unconfirmed');
}
