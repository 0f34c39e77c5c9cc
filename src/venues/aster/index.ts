import type { Venue, VenueContext } from '../venue.ts';
import { readAccount, readOpenOrders, readTerms } from './account.ts';
import { createApi } from './api.ts';
import { readFills, readTransfers } from './history.ts';
import { createLinking } from './link.ts';
import { createMarketData } from './market-data.ts';
import { lookUp, send } from './orders.ts';
import { signAction } from './sign.ts';

export function createVenue(context: VenueContext): Venue {
  const { network, clock } = context;
  const api = createApi(context);

  return {
    ...createMarketData(api, clock),
    account: (access) => readAccount(api, access),
    terms: (access, market) => readTerms(api, access, market),
    openOrders: (access) => readOpenOrders(api, access),
    fills: (access, since) => readFills(api, access, since, clock()),
    transfers: (access, since) => readTransfers(api, access, since, clock()),

    actions: ['order', 'trigger', 'cancel', 'leverage'],
    // By nonce. A client order id is unique only among open orders.
    dedupes: true,
    sign: (action, signer, stamp) => signAction(network, action, signer, stamp),
    send: (submission, access) => send(api, submission, access),
    lookUp: (submission, access) => lookUp(api, clock, submission, access),
    link: createLinking(api, context),
  };
}
