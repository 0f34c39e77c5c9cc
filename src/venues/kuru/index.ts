import type { Access, Gas } from '../account.ts';
import { createExecutor } from '../chain/executor.ts';
import { readGas } from '../chain/gas.ts';
import { accountIn, profileOf } from '../chain/grant.ts';
import { createLinking } from '../chain/link.ts';
import { createNode } from '../chain/node.ts';
import type { Venue, VenueContext } from '../venue.ts';
import { readAccount, readOpenOrders } from './account.ts';
import { CHAINS, readListings } from './contracts.ts';
import { createFills } from './fills.ts';
import { marketOf, readBook, readPrices } from './markets.ts';
import { createProtocol } from './protocol.ts';

export function createVenue(context: VenueContext): Venue {
  const { network, apiUrl, clock, markets } = context;
  const node = createNode(context, CHAINS[network]);
  const { read } = node;
  const protocol = createProtocol(read, markets);
  const readFills = createFills(node, clock);
  const gasOf = (access: Access): Promise<Gas> => readGas(node, profileOf(access).delegate, protocol.typicalGas);

  return {
    // No testnet deployment is known, so there it takes a chain of the operator's own.
    markets: async () => (network === 'mainnet' || apiUrl ? (await readListings(read)).map(marketOf) : []),
    book: (market) => readBook(read, market),
    prices: (wanted) => readPrices(read, wanted),

    account: async (access) => readAccount(read, accountIn(access), await markets()),
    terms: async (access) => ({ context: { gas: await gasOf(access) } }),
    async openOrders(access) {
      const [orders, gas] = await Promise.all([
        readOpenOrders(read, accountIn(access), await markets()),
        gasOf(access),
      ]);
      return orders.map((order) => ({ ...order, context: { gas } }));
    },
    fills: async (access, since) => readFills(accountIn(access), await markets(), since),

    actions: ['order', 'cancel'],
    ...createExecutor(node, protocol),
    link: createLinking(node, protocol, clock),
  };
}
