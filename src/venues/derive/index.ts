import type { AnyAction } from '../action.ts';
import type { Venue, VenueContext } from '../venue.ts';
import { createAccountReader } from './account.ts';
import { createApi } from './api.ts';
import { estimateFee } from './fees.ts';
import { createLinking } from './link.ts';
import { lookUp } from './look-up.ts';
import { createMarketData } from './market-data.ts';
import { createPortfolios } from './portfolios.ts';
import { createRfq } from './rfq.ts';
import { send } from './send.ts';
import { signAction } from './sign.ts';
import { createSubaccounts } from './transfer.ts';

export function createVenue(context: VenueContext): Venue<AnyAction> {
  const { network, clock } = context;
  const api = createApi(context);
  const portfolios = createPortfolios(api, clock);

  return {
    ...createMarketData(api, clock),
    ...createAccountReader(api, portfolios, clock),

    actions: ['order', 'trigger', 'cancel', 'quote', 'transfer'],
    // By nonce. The label is only echoed.
    dedupes: true,
    sign: (action, signer, stamp) => signAction(network, action, signer, stamp),
    send: (submission, access) => send(api, submission, access),
    lookUp: (submission, access) => lookUp(api, clock, submission, access),

    reduceOnlyNeverRests: true,
    estimateFee,
    rfq: createRfq(api, portfolios, clock),
    subaccounts: createSubaccounts(api, portfolios),
    link: createLinking(api, context),
  };
}
