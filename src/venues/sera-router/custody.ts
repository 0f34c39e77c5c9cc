import type { Custody } from '../chain/custody.ts';
import { tokensIn } from '../chain/pairs.ts';
import { cancelCall, readHeld, readPairs, SEPOLIA } from './contracts.ts';

export const seraRouterCustody: Custody = {
  name: 'Sera Router',
  chains: { testnet: SEPOLIA },

  async cancels(read, account, history) {
    const held = await readHeld(read, history, await readPairs(read), account);
    return held.map(({ pair, key }) => cancelCall(pair.address, key));
  },

  deposits: async (read) => tokensIn(await readPairs(read)).map((token) => ({ token, deposited: 0n })),
};
