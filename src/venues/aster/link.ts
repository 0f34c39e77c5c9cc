import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts';
import * as z from 'zod';
import { Problem } from '../../lib/problem.ts';
import type { Access } from '../account.ts';
import type { Linking, LinkMethod, Powers } from '../link.ts';
import type { VenueContext } from '../venue.ts';
import type { Api } from './api.ts';
import { ignoring } from './refusals.ts';

const Agent = z.object({
  agentAddress: z.string(),
  expired: z.coerce.number(),
  canPerpTrade: z.boolean(),
  canWithdraw: z.boolean(),
});
const Pending = z.object({ owner: z.string(), signer: z.string(), secret: z.string() });
const PositionMode = z.object({ dualSidePosition: z.boolean() });

const POWERS: Powers = {
  can: ['aster.powers.trade', 'aster.powers.move'],
  cannot: ['aster.powers.withdraw'],
  caveats: ['aster.powers.flags', 'aster.powers.losses'],
};

const KEYS_PAGES = {
  mainnet: 'https://www.asterdex.com/en/api-wallet',
  testnet: 'https://www.asterdex-testnet.com/en/api-wallet',
};

/** Aster may not check whose key a request carries, so the wallet proves its address. The new key makes it single-use. */
const claimOf = (owner: string, key: string): string =>
  `I own ${owner} and am connecting it to Outcry with the Aster API wallet ${key}. This signature grants nothing.`;

export function createLinking(api: Api, { network, clock }: VenueContext): Linking {
  /** Our key's own entry, unless it is gone or has lapsed. */
  async function findAgent(access: Access): Promise<z.infer<typeof Agent> | undefined> {
    const agents = await api.readAs(access, 'agent', {}, 1, z.array(Agent)).catch(ignoring('keyRevoked'));
    return agents?.find(
      ({ agentAddress, expired }) => agentAddress.toLowerCase() === access.signer && expired > clock(),
    );
  }

  const register: LinkMethod = {
    model: 'register',
    needsWallet: true,
    powers: POWERS,
    // The user chooses the expiry at the venue.
    expires: false,
    steps: ['aster.steps.open', 'aster.steps.add', 'aster.steps.allow', 'aster.steps.finish'],
    site: KEYS_PAGES[network],

    async prepare({ wallet }) {
      if (!wallet) throw new Problem('link.error.noWallet');
      const secret = generatePrivateKey();
      const address = privateKeyToAddress(secret);
      return {
        sign: [{ message: claimOf(wallet.address, address) }],
        shown: { copy: [{ label: 'aster.link.address', value: address }] },
        state: { owner: wallet.address, signer: address.toLowerCase(), secret },
      };
    },

    async complete(draft) {
      const { owner, signer, secret } = Pending.parse(draft.state);
      const access = { owner, signer, profile: {}, readSecret: secret };
      const agent = await findAgent(access);
      if (!agent) throw new Problem('aster.link.notAdded', { owner });
      if (agent.canWithdraw) throw new Problem('aster.link.canWithdraw');
      if (!agent.canPerpTrade) throw new Problem('aster.link.cannotTrade');

      // Keys can be listed before the first deposit, but nothing else can be read.
      const mode = await api.readAs(access, 'positionSide/dual', {}, 30, PositionMode).catch(ignoring('noAccount'));
      if (!mode) throw new Problem('aster.link.noDeposit');
      if (mode.dualSidePosition) throw new Problem('aster.link.hedgeMode');
      return { ...access, secret, expiresAt: agent.expired, powers: POWERS };
    },
  };

  return {
    methods: [register],
    keysPage: KEYS_PAGES[network],
    async check(key) {
      const agent = await findAgent({ ...key, readSecret: key.secret });
      if (!agent) return { status: 'revoked' };
      return { status: agent.canWithdraw ? 'unsafe' : 'active' };
    },
  };
}
