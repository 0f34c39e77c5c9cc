import type { Access } from '../account.ts';
import type { Venue, VenueContext } from '../venue.ts';
import { readState, type State, toAccount, toTerms } from './account.ts';
import { createApi } from './api.ts';
import { createLinking } from './link.ts';
import { lookUp } from './look-up.ts';
import { createMarketData } from './market-data.ts';
import { readOpenOrders } from './orders.ts';
import { send } from './send.ts';
import { signAction } from './sign.ts';
import { accountOf } from './slots.ts';
import { readFills } from './trades.ts';

export function createVenue(context: VenueContext): Venue {
  const { network, clock } = context;
  const api = createApi(context);
  const reading = new Map<string, Promise<State>>();

  /** A card asks for the account and its terms at once, and one call answers both. */
  function stateOf(access: Access): Promise<State> {
    const { signer } = access;
    const state =
      reading.get(signer) ?? readState(api, accountOf(access), access).finally(() => reading.delete(signer));
    reading.set(signer, state);
    return state;
  }

  return {
    ...createMarketData(api, clock),
    account: async (access) => toAccount(await stateOf(access)),
    terms: async (access, market) => toTerms(await stateOf(access), market, clock()),
    openOrders: (access) => readOpenOrders(api, access),
    fills: (access, since) => readFills(api, access, since),

    fillsKept: 2000,
    actions: ['order', 'trigger', 'cancel', 'leverage'],
    // By nonce. How long a client order index is remembered is not known.
    dedupes: true,
    // A higher nonce that arrives first makes the lower one fail.
    serial: true,
    sign: async (action, signer, stamp) => signAction(network, action, signer, stamp),
    send: (submission, access) => send(api, submission, access),
    lookUp: (submission, access) => lookUp(api, submission, access, clock()),

    link: createLinking(api, context),
  };
}
