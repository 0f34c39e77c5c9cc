import type { Venue, VenueContext } from '../venue.ts';
import { readAccount } from './account.ts';
import { createApi } from './api.ts';
import { readFills } from './fills.ts';
import { createLinking } from './link.ts';
import { lookUp } from './look-up.ts';
import { createMarketData } from './market-data.ts';
import { readOpenOrders } from './orders.ts';
import { send } from './send.ts';
import { signAction } from './sign.ts';

export function createVenue(context: VenueContext): Venue {
  const { network, clock } = context;
  const api = createApi(context);

  return {
    ...createMarketData(api, clock),
    account: (access) => readAccount(api, access, clock()),
    // Cross margin has no leverage to set.
    terms: async () => ({}),
    openOrders: (access) => readOpenOrders(api, context, access),
    fills: (access, since) => readFills(api, access, since),

    actions: ['order', 'trigger', 'cancel'],
    // Nothing shows for how long the engine remembers an order that ended partly filled.
    dedupes: false,
    reduceOnlyNeverRests: true,
    sign: (action, signer, stamp) => signAction(network, action, signer, stamp),
    send: (submission, access) => send(api, submission, access),
    lookUp: (submission, access) => lookUp(api, context, submission, access),

    link: createLinking(api, context),
  };
}
