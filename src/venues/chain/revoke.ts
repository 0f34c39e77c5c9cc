import { setTimeout as sleep } from 'node:timers/promises';
import { slice } from 'viem';
import { privateKeyToAccount } from 'viem/accounts';
import * as z from 'zod';
import { Problem } from '../../lib/problem.ts';
import { type Clock, HOUR, SECOND } from '../../lib/time.ts';
import type { AnyAction } from '../action.ts';
import { UnknownError } from '../errors.ts';
import type { Revocation } from '../link.ts';
import { typedDataRequest } from '../typed-data.ts';
import { readAll, readOne, sameAddress } from './calls.ts';
import {
  type Delegation,
  disable,
  epochOf,
  grantOf,
  isDisabled,
  MANAGER,
  redeem,
  typedDelegation,
  withHighV,
} from './delegation.ts';
import { padded, readFees, roughly } from './gas.ts';
import { grantsOf, Profile, profileOf } from './grant.ts';
import { type Node, zHex } from './node.ts';
import type { Protocol } from './protocol.ts';
import { refusalIn } from './reverts.ts';

const State = z.object({ secret: zHex, profile: Profile, expiry: z.number() });
/** Between looks at the chain, in milliseconds. */
const PAUSES = [0, 500, 1000, 2000, 4000, 8000];

export async function isRevoked({ read }: Node, profile: Profile): Promise<boolean> {
  const [epoch, grants] = await Promise.all([
    readOne(read, epochOf(profile.account)),
    readAll(read, grantsOf(profile), isDisabled),
  ]);
  // A node that lags can show a lower epoch, which proves nothing.
  return epoch > profile.epoch || grants.every(([, disabled]) => disabled);
}

/** Lets the key do one more thing for a while: switch grants off. */
function leaveToDisable(profile: Profile, expiry: number): Delegation {
  const selectors = grantsOf(profile).map((grant) => slice(disable(grant).data, 0, 4));
  return grantOf({ ...profile, expiry }, { targets: [MANAGER], selectors: [...new Set(selectors)] });
}

/** Ends this key's grants and no other's. The wallet only signs, and the key pays the gas. */
export function createRevocation(node: Node, protocol: Protocol<AnyAction>, clock: Clock): Revocation {
  const { chain } = node;
  return {
    chainId: chain.id,

    async prepare(key, wallet) {
      if (!sameAddress(wallet.address, key.owner)) throw new Problem('chain.problem.wrongWallet', { owner: key.owner });
      const profile = profileOf(key);
      const expiry = Math.floor((clock() + HOUR) / SECOND);
      return {
        sign: [typedDataRequest(typedDelegation(chain.id, leaveToDisable(profile, expiry)))],
        shown: { warnings: ['chain.revokeLeaves'] },
        state: { secret: key.secret, profile, expiry },
      };
    },

    async complete(draft, [signature = '0x']) {
      const { secret, profile, expiry } = State.parse(draft.state);
      const key = privateKeyToAccount(secret);
      const leave = { ...leaveToDisable(profile, expiry), signature: withHighV(signature) };
      const { to, data } = redeem([leave], grantsOf(profile).map(disable));
      const [gas, { maxFeePerGas, maxPriorityFeePerGas }, balance, nonce] = await Promise.all([
        node.estimateGas(key.address, { to, data }).then(padded, (error: unknown) => {
          throw refusalIn(error, protocol.errors) ?? error;
        }),
        readFees(node),
        node.balance(key.address),
        node.count(key.address),
      ]);
      if (balance < gas * maxFeePerGas) {
        const amount = roughly(2n * gas * maxFeePerGas);
        throw new Problem('chain.problem.noGasToRevoke', { amount, coin: chain.coin, address: key.address });
      }

      // It may take the nonce of an order that is not mined yet. That order is then proven absent like any other.
      const fees = { maxFeePerGas, maxPriorityFeePerGas };
      await node.broadcast(await key.signTransaction({ chainId: chain.id, to, data, nonce, gas, ...fees }));
      for (const pause of PAUSES) {
        await sleep(pause);
        if (await isRevoked(node, profile)) return;
      }
      throw new UnknownError('The revocation has not been mined yet.');
    },
  };
}
