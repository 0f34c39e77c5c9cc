import * as z from 'zod';
import { Problem } from '../../lib/problem.ts';
import { RefusedError } from '../errors.ts';
import type { Linking, Powers } from '../link.ts';
import { readAccount } from './account.ts';
import type { Api } from './api.ts';
import type { Deployment } from './networks.ts';
import { keyRequest, signedBody } from './sign.ts';

const POWERS: Powers = {
  can: ['sera.powers.read', 'sera.powers.cancelAll'],
  cannot: ['sera.powers.trade', 'sera.powers.move'],
  caveats: ['sera.powers.wallet', 'sera.powers.vault'],
};

const Time = z.object({ timestamp: z.number().transform(Math.floor) });
const Pending = z.object({ owner: z.string(), timestamp: z.number() });
const Created = z.object({ api_key: z.string().min(1), api_secret: z.string().min(1) });
const Revoking = z.object({ signer: z.string(), readSecret: z.string() });

export function createLinking(api: Api, deployment: Deployment): Linking {
  return {
    methods: [
      {
        model: 'sign',
        powers: POWERS,
        expires: false,
        chainId: deployment.chainId,

        async prepare({ wallet }) {
          if (!wallet) throw new Problem('link.error.noWallet');
          const { timestamp } = await api.read('/system/time', Time);
          const owner = wallet.address;
          return { sign: keyRequest(deployment, owner, timestamp).prompts, state: { owner, timestamp } };
        },

        async complete({ state }, { signatures }) {
          const { owner, timestamp } = Pending.parse(state);
          const request = keyRequest(deployment, owner, timestamp);
          const created = await api.read(request.path, Created, { body: signedBody(request, signatures) });
          // It does more than watch, since it can cancel, so it is kept and revoked as any key is.
          const secret = `${created.api_key}:${created.api_secret}`;
          return { owner, signer: created.api_key, profile: {}, secret, readSecret: secret, powers: POWERS };
        },
      },
    ],

    revoke: {
      async prepare({ owner, signer, secret }, wallet) {
        if (wallet.address !== owner) throw new Problem('sign.error.wrongWallet', { owner });
        return { sign: [], state: { signer, readSecret: secret } };
      },
      async complete({ state }) {
        const key = Revoking.parse(state);
        await api.call('/api-keys/self-revoke', { body: JSON.stringify({ api_key: key.signer }), as: key });
      },
    },

    keysPage: 'https://sera.cx',

    async check(key) {
      try {
        await readAccount(api, key);
        return { status: 'active' };
      } catch (error) {
        if (error instanceof RefusedError && error.reason === 'keyRevoked') return { status: 'revoked' };
        throw error;
      }
    },
  };
}
