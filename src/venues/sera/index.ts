import { DAY } from '../../lib/time.ts';
import type { Venue, VenueContext } from '../venue.ts';
import { CANCEL_COOLDOWN, readAccount, readFills, readOpenOrders } from './account.ts';
import { createApi } from './api.ts';
import { createLinking } from './link.ts';
import { createMarketData } from './market-data.ts';
import { DEPLOYMENTS } from './networks.ts';
import { createQuoter } from './quote.ts';
import { createSender } from './send.ts';
import { requestFor, signAction } from './sign.ts';

/** Sera allows a year. But an order whose answer was lost is in doubt for as long as its signature lasts. */
const ORDER_LIFE = 7 * DAY;

export function createVenue(context: VenueContext): Venue {
  const deployment = DEPLOYMENTS[context.network];
  const api = createApi(context);
  const data = createMarketData(api, context);
  const { markets, book, prices, tokens, rates } = data;

  return {
    ...{ markets, book, prices },
    account: (access) => readAccount(api, access),
    async terms() {
      const restsUntil = context.clock() + ORDER_LIFE;
      return { restsUntil, context: { restsUntil, executorId: await data.executorId() } };
    },
    openOrders: (access) => readOpenOrders(api, access),
    fills: (access, since) => readFills(api, access, since),

    actions: ['order', 'cancel'],
    // A limit order by its id, and a swap by its single-use quote.
    dedupes: true,
    sign: async (action, { owner }, stamp) => signAction(deployment, action, owner, stamp),
    ...createSender(api, context.clock),

    wallet: {
      chainId: deployment.chainId,
      cancelCooldown: CANCEL_COOLDOWN,
      prompts: (action, owner, clientId) => requestFor(deployment, action, owner, clientId).prompts,
    },
    fx: { tokens, rates, quote: createQuoter(api, data, context) },
    link: createLinking(api, deployment),
  };
}
