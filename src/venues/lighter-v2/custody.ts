import type { Hex } from 'viem';
import { type Call, callOf, type Reader, readAll } from '../chain/calls.ts';
import type { Custody } from '../chain/custody.ts';
import { tokensIn } from '../chain/pairs.ts';
import type { Network } from '../venue.ts';
import { abi, CHAINS, cancelCall, DEPLOYMENTS, type Pair, readListings, readResting } from './contracts.ts';

/** A book keeps a payout that its token would not transfer. */
async function parked(read: Reader, pairs: Pair[], account: Hex): Promise<Call[]> {
  const places = pairs.flatMap(({ address }) => ([0, 1] as const).map((token) => ({ address, token })));
  const owed = await readAll(read, places, ({ address, token }) =>
    callOf(address, abi, `claimableToken${token}Balance`, [account]),
  );
  return owed.flatMap(([{ address, token }, atoms]) =>
    atoms > 0n ? [callOf(address, abi, 'claimToken', [atoms, token === 0])] : [],
  );
}

const custodyOn = (network: Network): Custody => ({
  name: 'Lighter V2',
  chains: { [network]: CHAINS[network] },

  async cancels(read, account) {
    const pairs = await readListings(read, DEPLOYMENTS[network]);
    const [orders, claims] = await Promise.all([readResting(read, pairs, account), parked(read, pairs, account)]);
    return [...orders.map(({ pair, id }) => cancelCall(pair, id)), ...claims];
  },

  deposits: async (read) =>
    tokensIn(await readListings(read, DEPLOYMENTS[network])).map((token) => ({ token, deposited: 0n })),
});

/** One for each network, since their addresses differ. */
export const lighterV2Custodies: Custody[] = [custodyOn('mainnet'), custodyOn('testnet')];
