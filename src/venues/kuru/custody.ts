import { callOf, readAll } from '../chain/calls.ts';
import type { Custody } from '../chain/custody.ts';
import { readResting } from './book.ts';
import { cancelCall } from './calls.ts';
import { CHAINS, freeBalance, MARGIN, marginAbi, readListings, tokensOf } from './contracts.ts';

export const kuruCustody: Custody = {
  name: 'Kuru',
  chains: CHAINS,

  async cancels(read, account) {
    const { orders } = await readResting(read, await readListings(read), account);
    return orders.map(({ pair, id }) => cancelCall(pair.address, [id]));
  },

  async deposits(read, account) {
    const balances = await readAll(read, tokensOf(await readListings(read)), (token) => freeBalance(account, token));
    return balances.map(([token, deposited]) => ({
      token,
      deposited,
      withdraw: callOf(MARGIN, marginAbi, 'withdraw', [deposited, token.address]),
    }));
  },
};
