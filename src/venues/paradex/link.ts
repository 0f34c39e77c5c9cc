import * as z from 'zod';
import { Problem } from '../../lib/problem.ts';
import type { Access } from '../account.ts';
import { RefusedError, VenueError } from '../errors.ts';
import type { Linking, LinkMethod, Powers } from '../link.ts';
import type { VenueContext } from '../venue.ts';
import type { Api } from './api.ts';
import { identityOf, readSecretFor } from './login.ts';
import { parseAccount, parseSecret } from './pasted.ts';
import { hasCode } from './refusals.ts';
import { publicKeyOf } from './stark.ts';

const POWERS: Powers = {
  can: ['paradex.powers.trade'],
  cannot: ['paradex.powers.withdraw'],
  caveats: ['paradex.powers.losses', 'paradex.powers.revoke'],
};

const SITES = { mainnet: 'https://app.paradex.trade', testnet: 'https://app.testnet.paradex.trade' };

const Config = z.object({ starknet_chain_id: z.string().regex(/^[ -~]{1,31}$/) });
const Onboarding = z.object({ address: z.string().regex(/^0x[0-9a-f]+$/i), exists: z.boolean() });

const BAD_SIGNATURE = ['STARKNET_SIGNATURE_VERIFICATION_FAILED', 'INVALID_STARKNET_SIGNATURE'];
const FIELD = { field: 'privateKey' };

const isRevoked = (error: unknown): boolean => error instanceof RefusedError && error.reason === 'keyRevoked';

export function createLinking(api: Api, { network, clock }: VenueContext): Linking {
  const paste: LinkMethod = {
    model: 'import',
    powers: POWERS,
    expires: false,
    steps: ['paradex.steps.open', 'paradex.steps.make', 'paradex.steps.paste'],
    site: SITES[network],
    credentials: [
      { name: 'account', label: 'paradex.field.account', type: 'text' },
      { name: 'privateKey', label: 'paradex.field.privateKey', type: 'secret' },
    ],
    prepare: async () => ({ sign: [], state: {} }),

    async complete(_, { credentials }) {
      const [owner, secret] = [parseAccount(credentials.account), parseSecret(credentials.privateKey)];
      // Testnet's id has changed before, and signing can read nothing.
      const profile = { chainId: (await api.read('/system/config', {}, Config)).starknet_chain_id };
      const readSecret = readSecretFor(identityOf({ owner, secret, profile }), clock());
      const access = { owner, signer: publicKeyOf(secret), profile, readSecret };

      await refuseMainKey(ownsAnAccount(api, access));
      await api.logIn(access).catch(blameField);
      await refuseMainKey(logsInAsMain(api, access));
      return { ...access, secret, powers: POWERS };
    },
  };

  return {
    methods: [paste],
    keysPage: SITES[network],
    async check(key) {
      const readSecret = readSecretFor(identityOf(key), clock());
      try {
        await api.logIn({ ...key, readSecret });
        return { status: 'active', readSecret };
      } catch (error) {
        if (isRevoked(error)) return { status: 'revoked' };
        throw error;
      }
    },
  };
}

/** A main key looks like a subkey and can withdraw, so a check that gives no answer refuses the key too. */
async function refuseMainKey(check: Promise<boolean>): Promise<void> {
  const isMain = await check.catch((error: unknown) => {
    throw error instanceof VenueError ? new Problem('paradex.link.unchecked') : error;
  });
  if (isMain) throw new Problem('paradex.link.mainKey', FIELD);
}

async function ownsAnAccount(api: Api, { owner, signer }: Access): Promise<boolean> {
  const query = { account_signer_type: 'starknet', public_key: signer };
  const { address, exists } = await api.read('/onboarding', query, Onboarding);
  return exists || BigInt(address) === BigInt(owner);
}

/** Catches a main key whose account has another address than the venue would derive for it today. */
const logsInAsMain = (api: Api, access: Access): Promise<boolean> =>
  api.logInAsMain(access).then(
    () => true,
    (error: unknown) => {
      if (hasCode(error, ...BAD_SIGNATURE)) return false;
      throw error;
    },
  );

function blameField(error: unknown): never {
  if (hasCode(error, 'NOT_ONBOARDED', 'ACCOUNT_NOT_FOUND', 'INVALID_STARKNET_ADDRESS')) {
    throw new Problem('paradex.link.noAccount', { field: 'account' });
  }
  if (hasCode(error, 'IP_NOT_ALLOWED')) throw new Problem('paradex.link.allowlist', FIELD);
  if (isRevoked(error) || hasCode(error, ...BAD_SIGNATURE)) throw new Problem('paradex.link.unknownKey', FIELD);
  throw error;
}
