import type { Venue, VenueContext } from '../venue.ts';
import { createAccountReader, readFundedTerms, readOpenOrders } from './account.ts';
import { createApi } from './api.ts';
import { dexesIn, namedDexes } from './dexes.ts';
import { readFills, readTransfers } from './history.ts';
import { createLinking } from './link.ts';
import { findOrder, lookUp } from './look-up.ts';
import { createMarketData } from './market-data.ts';
import { send } from './send.ts';
import { signAction } from './sign.ts';

export function createVenue(context: VenueContext): Venue {
  const { network, clock, markets, settings } = context;
  const api = createApi(context);
  const readAccount = createAccountReader(api, context);

  // Reads take the owner's address. The key's own address gives an empty account, not an error.
  return {
    ...createMarketData(context, namedDexes(settings.DEXES)),
    account: ({ owner }) => readAccount(owner),
    terms: ({ owner }, market) => readFundedTerms(api, owner, market),
    openOrders: async ({ owner }) => readOpenOrders(api, owner, await markets()),
    fills: ({ owner }, since) => readFills(api, owner, since),
    fillsKept: 10_000,
    transfers: async ({ owner }, since) => readTransfers(api, owner, since, dexesIn(await markets())),

    actions: ['order', 'trigger', 'cancel', 'leverage'],
    // By nonce. The client order id is only for looking up.
    dedupes: true,
    sign: (action, signer, stamp) => signAction(network, action, signer, stamp),
    lookUp: (submission, { owner }) => lookUp(api, clock, submission, owner),

    async send(submission, access) {
      const result = await send(api, submission, access);
      const { action } = submission;
      const mayHaveTraded = action.type === 'order' && action.timeInForce === 'gtc';
      if (!mayHaveTraded || result === 'pending' || result.status !== 'open') return result;
      // "Resting" is also the answer when a part traded first. If that cannot be read, the order still rests.
      const found = await findOrder(api, clock, submission, access.owner).catch(() => undefined);
      return typeof found === 'object' && found.status !== 'rejected' ? found : result;
    },

    link: createLinking(api, context, readAccount),
  };
}
