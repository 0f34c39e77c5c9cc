import type { Chain } from '../../venues/chain/calls.ts';
import type { Custody } from '../../venues/chain/custody.ts';
import { kuruCustody } from '../../venues/kuru/custody.ts';
import { lighterV2Custodies } from '../../venues/lighter-v2/custody.ts';
import { seraRouterCustody } from '../../venues/sera-router/custody.ts';

export interface Place {
  custody: Custody;
  chain: Chain;
}

/** Every venue that trades through a smart account, enabled or not: funds may be there from before. */
const CUSTODIES: Custody[] = [kuruCustody, seraRouterCustody, ...lighterV2Custodies];

export const PLACES: Place[] = CUSTODIES.flatMap((custody) =>
  Object.values(custody.chains).map((chain) => ({ custody, chain })),
);
