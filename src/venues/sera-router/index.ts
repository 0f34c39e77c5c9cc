import type { Hex } from 'viem';
import { decimal, sum } from '../../lib/decimal.ts';
import { Problem } from '../../lib/problem.ts';
import type { TransferAction } from '../action.ts';
import { assemble } from '../chain/assemble.ts';
import { fromAtoms, type Reader, type Token } from '../chain/calls.ts';
import { readGas } from '../chain/gas.ts';
import { accountIn, profileOf } from '../chain/grant.ts';
import { createNode, type Log } from '../chain/node.ts';
import { tokensIn } from '../chain/pairs.ts';
import { readPurse } from '../chain/purse.ts';
import type { Market } from '../market.ts';
import type { Venue, VenueContext } from '../venue.ts';
import { type Held, MARKETS, readHeld, SEPOLIA, topicsOf } from './contracts.ts';
import { type Grid, gridOf, levelOf, orderIdOf, readBook, readMarkets, worthOf } from './markets.ts';
import { fillsIn, type RouterAction } from './orders.ts';
import { createProtocol } from './protocol.ts';

type Amount = { token: Token; amount: string };

function dueTo({ pair, key, proceeds, rebate }: Held<Grid>): Amount[] {
  const [spent, got] = key.isBid ? [pair.quote, pair.base] : [pair.base, pair.quote];
  return [
    { token: got, amount: fromAtoms(proceeds, got.decimals) },
    { token: spent, amount: fromAtoms(rebate, spent.decimals) },
  ];
}

const lockedBy = ({ pair, key, open }: Held<Grid>): Amount =>
  key.isBid
    ? { token: pair.quote, amount: decimal(worthOf(pair, open)) }
    : { token: pair.base, amount: levelOf(pair, key.priceIndex, open).size };

/** Bids earn the base token and asks the quote, so each side is a claim of its own. */
function claimsOn(market: Market, held: Held<Grid>[], account: Hex): TransferAction[] {
  const grid = gridOf(market);
  return [true, false].flatMap((isBid) => {
    const filled = held.filter(
      ({ pair, key, proceeds }) => pair.address === market.id && key.isBid === isBid && proceeds > 0n,
    );
    if (filled.length === 0) return [];
    const { symbol: asset, decimals } = isBid ? grid.base : grid.quote;
    const amount = decimal(sum(filled.map(({ proceeds }) => fromAtoms(proceeds, decimals))));
    const claim = { market, orderIds: filled.map(({ key }) => orderIdOf(grid, key)) };
    return [{ type: 'transfer', from: market.symbol, to: account, asset, amount, claim, context: {} }];
  });
}

export function createVenue(context: VenueContext): Venue<RouterAction> {
  const node = createNode(context, SEPOLIA);
  const grids = async (): Promise<Grid[]> => (await context.markets()).map(gridOf);
  const protocol = createProtocol(node.read, context.clock, grids);
  const history = (addresses: Hex[], topics: (Hex | null)[]): Promise<Log[]> =>
    node.logs(addresses, topics, 0n, 'latest');
  const heldBy = async (read: Reader, account: Hex): Promise<Held<Grid>[]> =>
    readHeld(read, history, await grids(), account);

  return {
    async markets() {
      if (context.network !== 'testnet') throw new Problem('seraRouter.testnetOnly');
      return readMarkets(node.read);
    },
    actions: ['order', 'cancel', 'transfer'],
    async claims(access) {
      const account = accountIn(access);
      const [held, gas] = await Promise.all([
        heldBy(node.read, account),
        readGas(node, profileOf(access).delegate, protocol.typicalGas),
      ]);
      return (await context.markets())
        .flatMap((market) => claimsOn(market, held, account))
        .map((claim) => ({ ...claim, context: { gas } }));
    },
    ...assemble(context, node, protocol, {
      book: (market) => readBook(node.read, market),

      async account(read, account) {
        const tied = (await heldBy(read, account)).flatMap((order) => [lockedBy(order), ...dueTo(order)]);
        return readPurse(read, account, tokensIn(await grids()), tied);
      },

      openOrders: async (read, account) =>
        (await heldBy(read, account))
          .filter(({ open }) => open > 0n)
          .map(({ pair, key, open }) => ({
            id: orderIdOf(pair, key),
            marketId: pair.address,
            side: key.isBid ? 'buy' : 'sell',
            ...levelOf(pair, key.priceIndex, open),
            reduceOnly: false,
          })),

      async fills(account) {
        const events = ['MakeOrder', 'TakeOrder', 'ClaimOrder'] as const;
        const logs = (await Promise.all(events.map((name) => history(MARKETS, topicsOf(name, account))))).flat();
        return (await context.markets()).flatMap((market) => fillsIn(market, logs));
      },
    }),
  };
}
