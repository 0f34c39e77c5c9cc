import { setTimeout as sleep } from 'node:timers/promises';
import { type Hex, zeroAddress } from 'viem';
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts';
import * as z from 'zod';
import { Problem } from '../../lib/problem.ts';
import type { StringKey } from '../../lib/strings.ts';
import { DAY } from '../../lib/time.ts';
import type { Account } from '../account.ts';
import { UnknownError } from '../errors.ts';
import type { Linking, LinkMethod, Powers, Revocation } from '../link.ts';
import type { Api, Connection } from './api.ts';
import { Approval, approvalBody, approvalRequest } from './approval.ts';
import { PlainAnswer } from './send.ts';

const Agents = z.array(z.object({ name: z.string(), address: z.string(), validUntil: z.number().nullish() }));
type Agent = z.infer<typeof Agents>[number];

const Grant = z.object({ owner: z.string(), secret: z.string(), approval: Approval });
const Removal = z.object({ owner: z.string(), signer: z.string(), approval: Approval });

const POWERS: Powers = {
  can: ['hyperliquid.powers.trade', 'hyperliquid.powers.move'],
  cannot: ['hyperliquid.powers.withdraw', 'hyperliquid.powers.approve'],
  caveats: ['hyperliquid.powers.losses', 'hyperliquid.powers.emptyAccount'],
};

const KEYS_PAGES = { mainnet: 'https://app.hyperliquid.xyz/API', testnet: 'https://app.hyperliquid-testnet.xyz/API' };
/** The venue allows 180 days by its own clock. */
const LONGEST_LIFE = 179 * DAY;
/** Each sub-account adds two, so an account with this many may still have room. */
const NAMED_SLOTS = 3;
/** Milliseconds to wait before each reading of the list, which may trail an approval. */
const PAUSES = [0, 300, 1000];

export function createLinking(
  api: Api,
  { network, clock }: Connection,
  readAccount: (owner: string) => Promise<Account>,
): Linking {
  /** Lapsed keys stay on the venue's list. */
  async function liveAgents(user: string): Promise<Agent[]> {
    const agents = await api.info({ type: 'extraAgents', user }, Agents);
    return agents.filter(({ validUntil }) => !validUntil || validUntil > clock());
  }

  const isLive = async (owner: string, signer: string): Promise<boolean> =>
    (await liveAgents(owner)).some(({ address }) => address.toLowerCase() === signer.toLowerCase());

  /** The list has the last word, since a repeated or unanswered approval may have gone through. */
  async function relay(approval: Approval, [signature]: Hex[], isDone: () => Promise<boolean>): Promise<void> {
    if (!signature) throw new Problem('hyperliquid.link.unsigned');
    const answer = await api.exchange(approvalBody(network, approval, signature), PlainAnswer).catch((error) => {
      if (!(error instanceof UnknownError)) throw error;
    });
    const refusal = answer?.status === 'err' ? answer.response : undefined;
    for (const pause of refusal ? [0] : PAUSES) {
      await sleep(pause);
      if (await isDone()) return;
    }
    throw refusal ? problemFor(refusal) : new Problem('hyperliquid.link.unconfirmed');
  }

  const grant: LinkMethod = {
    model: 'sign',
    powers: POWERS,
    expires: true,

    async prepare({ wallet, label, expiresAt }) {
      if (!wallet) throw new Problem('hyperliquid.link.unsigned');
      const owner = wallet.address.toLowerCase();
      const [agents, account] = await Promise.all([liveAgents(owner), readAccount(owner)]);
      const warnings: StringKey[] = [];
      if (account.equity === '0' && account.balances.length === 0) warnings.push('hyperliquid.link.noDeposit');
      const others = agents.filter(({ name }) => name && name.split(' valid_until ')[0] !== label);
      if (others.length >= NAMED_SLOTS) warnings.push('hyperliquid.link.slotsFull');

      // A renewal gets a new key too: the venue may forget a removed key's nonces, and old actions could be replayed.
      const secret = generatePrivateKey();
      const approval: Approval = {
        chainId: wallet.chainId,
        agent: privateKeyToAddress(secret).toLowerCase(),
        name: label,
        validUntil: Math.min(expiresAt, clock() + LONGEST_LIFE),
        nonce: clock(),
      };
      return { sign: [approvalRequest(network, approval)], shown: { warnings }, state: { owner, secret, approval } };
    },

    async complete(draft, { signatures }) {
      const { owner, secret, approval } = Grant.parse(draft.state);
      const { agent: signer, name, validUntil } = approval;
      await relay(approval, signatures, () => isLive(owner, signer));
      return { owner, signer, secret, profile: { name }, expiresAt: validUntil, powers: POWERS };
    },
  };

  // A revocation empties a slot by name. Once our key has left it, that would remove its successor instead.
  const revoke: Revocation = {
    async prepare({ owner, signer, profile }, wallet) {
      if (wallet.address.toLowerCase() !== owner) throw new Problem('hyperliquid.link.wrongWallet', { owner });
      const approval = { chainId: wallet.chainId, agent: zeroAddress, name: String(profile.name), nonce: clock() };
      const sign = (await isLive(owner, signer)) ? [approvalRequest(network, approval)] : [];
      return { sign, state: { owner, signer, approval } };
    },

    async complete(draft, signatures) {
      const { owner, signer, approval } = Removal.parse(draft.state);
      const isGone = async (): Promise<boolean> => !(await isLive(owner, signer));
      if (!(await isGone())) await relay(approval, signatures, isGone);
    },
  };

  return {
    methods: [grant],
    revoke,
    keysPage: KEYS_PAGES[network],
    check: async ({ owner, signer }) => ({ status: (await isLive(owner, signer)) ? 'active' : 'revoked' }),
  };
}

function problemFor(refusal: string): Problem {
  if (/must deposit/i.test(refusal)) return new Problem('hyperliquid.link.noDeposit');
  if (/pending agent removal/i.test(refusal)) return new Problem('hyperliquid.link.tooSoon');
  return new Problem('hyperliquid.link.refused', { detail: refusal.slice(0, 200) });
}
