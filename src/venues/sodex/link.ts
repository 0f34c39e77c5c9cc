import { setTimeout as sleep } from 'node:timers/promises';
import type { Hex } from 'viem';
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts';
import * as z from 'zod';
import { Problem } from '../../lib/problem.ts';
import type { Access } from '../account.ts';
import { UnknownError } from '../errors.ts';
import type { Linking, LinkMethod, Powers, Revocation } from '../link.ts';
import { typedDataRequest } from '../typed-data.ts';
import type { VenueContext } from '../venue.ts';
import { readSpotState } from './account.ts';
import { type Api, ENGINES, listOf } from './api.ts';
import { Consent, grantPrompt, OFF, type Prompt, revokePrompt } from './grant.ts';
import { Profile } from './sign.ts';
import { CHAIN_IDS } from './signature.ts';

const Listed = z.object({ publicKey: z.string(), expiresAt: z.number(), permissions: z.int().nullish() });
type Listed = z.infer<typeof Listed>;
/** Two absent lists must not read as "every key is revoked". */
const Lists = z
  .looseObject({})
  .refine((lists) => ENGINES.some((engine) => engine in lists))
  .pipe(z.object({ spot: listOf(Listed), perps: listOf(Listed) }));

const Grant = z.object({ consent: Consent, secret: z.string(), expiresAt: z.int() });

const POWERS: Powers = {
  can: ['sodex.powers.trade'],
  // Nobody has shown that the venue enforces the mask.
  cannot: [],
  caveats: ['sodex.powers.withdraw', 'sodex.powers.mask', 'sodex.powers.losses', 'sodex.powers.apart'],
};

const KEYS_PAGE = 'https://sodex.com/apikeys';
const SLOTS = 5;
/** Milliseconds to wait before each reading of the lists, which may trail a change. */
const PAUSES = [0, 500, 1500];
const NO_FUNDS_OUT = OFF.withdraw | OFF.transfer;

/** A key without a mask may do everything. */
const movesFunds = ({ permissions }: Listed): boolean => ((permissions ?? 0) & NO_FUNDS_OUT) !== NO_FUNDS_OUT;

export function createLinking(
  api: Api,
  { network, clock }: VenueContext,
): Linking & { isRevoked(key: Pick<Access, 'owner' | 'signer'>): Promise<boolean> } {
  const readLists = (owner: string): Promise<z.infer<typeof Lists>> => api.read(`/user/${owner}/api-keys`, 20, Lists);

  /** The key's entry on each engine that has it. Lapsed keys stay listed. */
  async function entriesOf(owner: string, signer: string): Promise<Listed[]> {
    const lists = await readLists(owner);
    const isLive = ({ publicKey, expiresAt }: Listed): boolean =>
      publicKey.toLowerCase() === signer.toLowerCase() && (expiresAt === 0 || expiresAt > clock());
    return ENGINES.flatMap((engine) => lists[engine].find(isLive) ?? []);
  }

  const isRevoked = async ({ owner, signer }: Pick<Access, 'owner' | 'signer'>): Promise<boolean> =>
    (await entriesOf(owner, signer)).length === 0;

  /** The lists have the last word, since a repeated or unanswered request may have gone through. */
  async function relay(
    prompts: Prompt[],
    signatures: Hex[],
    isDone: () => Promise<boolean>,
    refused: 'sodex.link.refused' | 'sodex.link.notRevoked',
  ): Promise<void> {
    let detail: string | undefined;
    for (const [index, prompt] of prompts.entries()) {
      const signature = signatures[index];
      if (!signature) throw new Problem('link.error.signatureCount', { expected: prompts.length });
      const answer = await api.write(prompt.write(signature), z.unknown().optional()).catch((error) => {
        if (!(error instanceof UnknownError)) throw error;
      });
      if (answer && 'error' in answer) detail = answer.error;
    }
    for (const pause of detail ? [0] : PAUSES) {
      await sleep(pause);
      if (await isDone()) return;
    }
    if (!detail) throw new Problem('sodex.link.unconfirmed');
    throw new Problem(refused, { detail, chain: String(CHAIN_IDS[network]) });
  }

  const grant: LinkMethod = {
    model: 'sign',
    powers: POWERS,
    expires: true,

    async prepare({ wallet, label, expiresAt }) {
      if (!wallet) throw new Problem('link.error.noWallet');
      const { address: owner, chainId } = wallet;
      const { aid: accountID } = await readSpotState(api, owner);
      if (accountID === 0) throw new Problem('sodex.link.noAccount');
      const lists = await readLists(owner);
      const isFull = ENGINES.some((engine) => lists[engine].length >= SLOTS);

      const secret = generatePrivateKey();
      const publicKey = privateKeyToAddress(secret).toLowerCase();
      // What the venue does with a name that it already has is undocumented, so each key gets its own.
      const name = `${label}-${publicKey.slice(2, 8)}`;
      const consent = { owner, accountID, name, publicKey, chainId, nonce: clock() };
      return {
        sign: [typedDataRequest(grantPrompt(network, consent, expiresAt).typed)],
        shown: { warnings: isFull ? ['sodex.link.slotsFull'] : [] },
        state: { consent, secret, expiresAt },
      };
    },

    async complete(draft, { signatures }) {
      const { consent, secret, expiresAt } = Grant.parse(draft.state);
      const { owner, publicKey: signer, accountID, name } = consent;
      async function isListed(): Promise<boolean> {
        const entries = await entriesOf(owner, signer);
        if (entries.some(movesFunds)) throw new Problem('sodex.link.unrestricted', { name });
        return entries.length === ENGINES.length;
      }
      await relay([grantPrompt(network, consent, expiresAt)], signatures, isListed, 'sodex.link.refused');
      return { owner, signer, secret, profile: { accountID, name }, expiresAt, powers: POWERS };
    },
  };

  /** Only the engines' own routes are known to be live, but a wallet signs for those only on ValueChain. */
  const revokePrompts = (consent: Consent): Prompt[] =>
    consent.chainId === CHAIN_IDS[network]
      ? ENGINES.map((engine, index) => revokePrompt({ ...consent, nonce: consent.nonce + index }, engine))
      : [revokePrompt(consent, 'user')];

  const revoke: Revocation = {
    async prepare(key, { address, chainId }) {
      const { owner, signer: publicKey } = key;
      if (address !== owner) throw new Problem('sodex.link.wrongWallet', { owner });
      const consent = { ...Profile.parse(key.profile), owner, publicKey, chainId, nonce: clock() };
      const prompts = (await isRevoked(key)) ? [] : revokePrompts(consent);
      return { sign: prompts.map(({ typed }) => typedDataRequest(typed)), state: consent };
    },

    async complete(draft, signatures) {
      const consent = Consent.parse(draft.state);
      const isGone = (): Promise<boolean> => isRevoked({ owner: consent.owner, signer: consent.publicKey });
      if (!(await isGone())) await relay(revokePrompts(consent), signatures, isGone, 'sodex.link.notRevoked');
    },
  };

  return {
    methods: [grant],
    revoke,
    keysPage: KEYS_PAGE,
    isRevoked,
    async check({ owner, signer }) {
      const entries = await entriesOf(owner, signer);
      if (entries.length === 0) return { status: 'revoked' };
      return { status: entries.some(movesFunds) ? 'unsafe' : 'active' };
    },
  };
}
