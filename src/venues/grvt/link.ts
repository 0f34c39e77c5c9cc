import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts';
import * as z from 'zod';
import { Problem } from '../../lib/problem.ts';
import { RefusedError } from '../errors.ts';
import type { Linking, LinkMethod, Powers } from '../link.ts';
import type { Network } from '../venue.ts';
import { readSummary } from './account.ts';
import type { Api } from './api.ts';
import { CodedRefusal, hasCode, IP_NOT_ALLOWED } from './refusals.ts';

const Pending = z.object({ signer: z.string(), secret: z.string() });

const POWERS: Powers = {
  can: ['grvt.powers.trade'],
  cannot: ['grvt.powers.withdraw'],
  caveats: ['grvt.powers.permissions', 'grvt.powers.signer', 'grvt.powers.expiry', 'grvt.powers.losses'],
};

const KEYS_PAGES = {
  mainnet: 'https://exchange.grvt.io/exchange/account/api-keys',
  testnet: 'https://exchange.testnet.grvt.io/exchange/account/api-keys',
};

export function createLinking(api: Api, network: Network): Linking {
  const register: LinkMethod = {
    model: 'register',
    powers: POWERS,
    expires: false,
    steps: ['grvt.steps.open', 'grvt.steps.add', 'grvt.steps.allow', 'grvt.steps.finish'],
    site: KEYS_PAGES[network],
    credentials: [
      { name: 'apiKey', label: 'grvt.link.apiKey', type: 'secret' },
      { name: 'subAccountId', label: 'grvt.link.subAccountId', type: 'text' },
    ],

    async prepare() {
      const secret = generatePrivateKey();
      const address = privateKeyToAddress(secret);
      return {
        sign: [],
        shown: { copy: [{ label: 'grvt.link.address', value: address }] },
        state: { signer: address.toLowerCase(), secret },
      };
    },

    async complete(draft, { credentials: { apiKey = '', subAccountId = '' } }) {
      const { signer, secret } = Pending.parse(draft.state);
      // An address, a private key or a recovery phrase, none of which should travel on to the venue.
      if (/^(0x)?([\da-f]{40}|[\da-f]{64})$|\s/i.test(apiKey))
        throw new Problem('grvt.link.notApiKey', { field: 'apiKey' });
      const access = { owner: readSubAccountId(subAccountId), signer, profile: {}, readSecret: apiKey };
      await api.logIn(access).catch(blame('apiKey'));
      await readSummary(api, access).catch(blame('subAccountId'));
      return { ...access, secret, powers: POWERS };
    },
  };

  return {
    methods: [register],
    keysPage: KEYS_PAGES[network],
    async check(key) {
      try {
        await api.logIn(key);
        return { status: 'active' };
      } catch (error) {
        if (error instanceof RefusedError && error.reason === 'keyRevoked') return { status: 'revoked' };
        throw error;
      }
    },
  };
}

function readSubAccountId(typed: string): string {
  const digits = typed.normalize('NFKC').replace(/[\s,]/g, '');
  if (/^\d{1,20}$/.test(digits) && BigInt(digits) < 2n ** 64n) return String(BigInt(digits));
  throw new Problem('grvt.link.notNumber', { field: 'subAccountId' });
}

const blame =
  (field: 'apiKey' | 'subAccountId') =>
  (error: unknown): never => {
    if (hasCode(error, IP_NOT_ALLOWED)) throw new Problem('grvt.link.ipList', { field: 'apiKey' });
    throw error instanceof CodedRefusal ? new Problem(`grvt.link.refused.${field}`, { field }) : error;
  };
