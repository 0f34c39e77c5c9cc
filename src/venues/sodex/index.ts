import type { Venue, VenueContext } from '../venue.ts';
import { readAccount, readTerms } from './account.ts';
import { createApi } from './api.ts';
import { createLinking } from './link.ts';
import { createLookUp } from './look-up.ts';
import { createMarketData } from './market-data.ts';
import { readFills, readOpenOrders } from './records.ts';
import { send } from './send.ts';
import { signAction } from './sign.ts';

export function createVenue(context: VenueContext): Venue {
  const { network, clock, markets } = context;
  const api = createApi(context);
  const { isRevoked, ...link } = createLinking(api, context);

  // Reads take the owner's address. The key's own address gives an empty account, not an error.
  return {
    ...createMarketData(api, clock),
    account: async ({ owner }) => readAccount(api, owner, await markets()),
    terms: ({ owner }, market) => readTerms(api, owner, market),
    openOrders: ({ owner }) => readOpenOrders(api, owner),
    fills: ({ owner }, since) => readFills(api, owner, since),

    actions: ['order', 'trigger', 'cancel', 'leverage'],
    // By nonce. A client order id is unique only among open orders.
    dedupes: true,
    sign: (action, signer, stamp) => signAction(network, action, signer, stamp),
    send: (submission, access) => send(api, submission, access, isRevoked),
    lookUp: createLookUp(api, clock),
    link,
  };
}
