import type { Venue, VenueContext } from '../venue.ts';
import { readAccount, readTerms } from './account.ts';
import { createApi } from './api.ts';
import { createLinking } from './link.ts';
import { lookUp } from './look-up.ts';
import { createMarketData } from './market-data.ts';
import { readMatches, readOrders, toFill, toOpenOrder } from './records.ts';
import { send } from './send.ts';
import { signAction } from './sign.ts';

export function createVenue(context: VenueContext): Venue {
  const { clock } = context;
  const api = createApi(context);

  return {
    ...createMarketData(api, clock),
    account: (access) => readAccount(api, access),
    terms: (access, market) => readTerms(api, access, market),
    openOrders: async (access) => (await readOrders(api, access)).map(toOpenOrder),
    fills: async (access, since) => (await readMatches(api, access, since)).map(toFill),

    actions: ['order', 'trigger', 'cancel', 'leverage'],
    // Nothing shows that a client id stays reserved once its order has closed.
    dedupes: false,
    sign: async (action, signer, stamp) => signAction(action, signer, stamp),
    send: (submission, access) => send(api, submission, access, clock),
    lookUp: (submission, access) => lookUp(api, submission, access, clock()),

    link: createLinking(api, context),
  };
}
