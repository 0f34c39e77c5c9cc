import Big from 'big.js';
import { getAbiItem, toEventSelector } from 'viem';
import { assemble } from '../chain/assemble.ts';
import { createNode } from '../chain/node.ts';
import { tokensIn } from '../chain/pairs.ts';
import { readPurse } from '../chain/purse.ts';
import type { Venue, VenueContext } from '../venue.ts';
import { abi, CHAINS, DEPLOYMENTS, type Pair, readListings, readResting } from './contracts.ts';
import { levelOf, marketOf, orderIdOf, pairOf, readBook } from './markets.ts';
import { fillsIn } from './orders.ts';
import { createProtocol } from './protocol.ts';

const SWAP = toEventSelector(getAbiItem({ abi, name: 'Swap' }));
/** A match does not index its owners, so everyone's are read, for as many blocks as nodes commonly allow. */
const FILL_BLOCKS = 9999n;

export function createVenue(context: VenueContext): Venue {
  const deployment = DEPLOYMENTS[context.network];
  const node = createNode(context, CHAINS[context.network]);
  const pairs = async (): Promise<Pair[]> => (await context.markets()).map(pairOf);

  return {
    markets: async () => (await readListings(node.read, deployment)).map(marketOf),
    actions: ['order', 'cancel'],
    fillOrKill: true,
    lacksPostOnly: true,
    ...assemble(context, node, createProtocol(node.read, deployment.router, pairs), {
      book: (market) => readBook(node.read, market),

      async account(read, account) {
        const listed = await pairs();
        const tied = (await readResting(read, listed, account)).map((order) => {
          const { size, price } = levelOf(order);
          return order.isAsk
            ? { token: order.pair.base, amount: size }
            : { token: order.pair.quote, amount: Big(size).times(price) };
        });
        return readPurse(read, account, tokensIn(listed), tied);
      },

      openOrders: async (read, account) =>
        (await readResting(read, await pairs(), account)).map((order) => ({
          id: orderIdOf(order.pair, order.id),
          marketId: `${order.pair.id}`,
          side: order.isAsk ? 'sell' : 'buy',
          ...levelOf(order),
          reduceOnly: false,
        })),

      async fills(account, head) {
        const from = head > FILL_BLOCKS ? head - FILL_BLOCKS : 0n;
        const logs = await node.logs(Object.values(deployment.books), [SWAP], from, head);
        return (await context.markets()).flatMap((market) => fillsIn(market, account, logs));
      },
    }),
  };
}
