import Big from 'big.js';
import type { Hex } from 'viem';
import { decimal, sum } from '../../lib/decimal.ts';
import { SECOND } from '../../lib/time.ts';
import type { Access, Account, Fill, Gas, OpenOrder } from '../account.ts';
import type { AnyAction } from '../action.ts';
import type { Book, Level, Market, Ticker } from '../market.ts';
import type { Venue, VenueContext } from '../venue.ts';
import type { Reader } from './calls.ts';
import { createExecutor } from './executor.ts';
import { readGas } from './gas.ts';
import { accountIn, profileOf } from './grant.ts';
import { createLinking } from './link.ts';
import type { Log, Node } from './node.ts';
import type { Protocol } from './protocol.ts';

export type LoggedFill = Omit<Fill, 'id' | 'time'> & { log: Log };

/** How to read an order book that is a contract. */
export interface Readings {
  book(market: Market): Promise<Book>;
  account(read: Reader, account: Hex): Promise<Account>;
  openOrders(read: Reader, account: Hex): Promise<OpenOrder[]>;
  fills(account: Hex, head: bigint): Promise<LoggedFill[]>;
}

/** All of a venue that follows from its protocol and its readings. */
export function assemble<A extends AnyAction>(
  { clock }: VenueContext,
  node: Node,
  protocol: Protocol<A>,
  readings: Readings,
): Omit<Venue<A>, 'markets' | 'actions'> {
  const gasOf = (access: Access): Promise<Gas> => readGas(node, profileOf(access).delegate, protocol.typicalGas);

  /** Reads at one block, so that an order which fills meanwhile is counted once. */
  async function snapshot(): Promise<Reader> {
    const { number } = await node.block('latest');
    return (call) => node.read(call, number);
  }

  async function ticker(market: Market): Promise<Ticker[]> {
    const { bids, asks } = await readings.book(market);
    const best = [bids[0], asks[0]].flatMap((level) => level?.price ?? []);
    return best.length > 0 ? [{ marketId: market.id, price: decimal(sum(best).div(best.length)) }] : [];
  }

  /** Each block's time takes a request, so this goes back from the newest and stops at `since`. */
  async function fills(access: Access, since: number): Promise<Fill[]> {
    const logged = await readings.fills(accountIn(access), (await node.block('latest')).number);
    logged.sort(({ log: a }, { log: b }) => Number(b.blockNumber - a.blockNumber || b.logIndex - a.logIndex));
    const found: Fill[] = [];
    for (const { log, ...fill } of logged) {
      const time = Number((await node.block(log.blockNumber)).timestamp) * SECOND;
      if (time < since) break;
      found.unshift({ ...fill, id: `${log.transactionHash}:${log.logIndex}:${fill.side}`, time });
    }
    return found;
  }

  return {
    book: readings.book,
    prices: async (markets) => (await Promise.all(markets.map(ticker))).flat(),
    account: async (access) => readings.account(await snapshot(), accountIn(access)),
    terms: async (access) => ({ context: { gas: await gasOf(access) } }),
    async openOrders(access) {
      const [read, gas] = await Promise.all([snapshot(), gasOf(access)]);
      return (await readings.openOrders(read, accountIn(access))).map((order) => ({ ...order, context: { gas } }));
    },
    fills,
    ...createExecutor(node, protocol),
    link: createLinking(node, protocol, clock),
  };
}

/** The size of some matches and their average price. Nothing if there are none. */
export function totalOf(matches: Level[]): Level | undefined {
  const size = sum(matches.map((match) => match.size));
  const value = sum(matches.map((match) => Big(match.size).times(match.price)));
  return size.gt(0) ? { size: decimal(size), price: decimal(value.div(size)) } : undefined;
}
