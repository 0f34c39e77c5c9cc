import type { Services } from '../services.ts';
import type { User } from '../users/users.ts';
import type { Account, OpenOrder } from '../venues/account.ts';
import { type Reading, readDesks } from './desk.ts';

export interface Holdings {
  account: Account;
  open: OpenOrder[];
}

/** Positions and open orders on every linked venue, or on the named one. */
export const readHoldings = (services: Services, user: User, venue?: string): Promise<Reading<Holdings>[]> =>
  readDesks(services, user, venue, async (desk) => {
    const [account, open] = await Promise.all([desk.venue.account(desk.access), desk.venue.openOrders(desk.access)]);
    return { account, open };
  });
