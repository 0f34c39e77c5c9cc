import Big from 'big.js';
import { getAbiItem, type Hex, toEventSelector } from 'viem';
import { decimal } from '../../lib/decimal.ts';
import { memo } from '../../lib/memo.ts';
import { type Clock, MINUTE, SECOND } from '../../lib/time.ts';
import type { Fill } from '../account.ts';
import { sameAddress } from '../chain/calls.ts';
import type { Log, Node } from '../chain/node.ts';
import { UnknownError } from '../errors.ts';
import type { Market } from '../market.ts';
import { bookAbi } from './contracts.ts';
import { orderIdOf, pairOf } from './markets.ts';
import { type Match, matchesIn, restedIn } from './orders.ts';

/** Public nodes serve logs for few blocks at a time. At Monad's pace these windows reach back about ten minutes. */
const WINDOW = 100n;
const WINDOWS = 15n;
const TRADE = toEventSelector(getAbiItem({ abi: bookAbi, name: 'Trade' }));

type ReadFills = (account: Hex, markets: Market[], since: number) => Promise<Fill[]>;

/** No field of a trade is indexed, so everyone's trades are read, and each finished window serves all users. */
export function createFills(node: Node, clock: Clock): ReadFills {
  const windows = memo<Log[]>(clock, 15 * MINUTE, 2 * Number(WINDOWS));
  const times = memo<number>(clock, 15 * MINUTE);
  const timeOf = (block: bigint): Promise<number> =>
    times(`${block}`, async () => Number((await node.block(block)).timestamp) * SECOND);

  async function recentLogs(markets: Market[], since: number): Promise<Log[]> {
    const addresses = markets.map((market) => pairOf(market).address);
    const { number: head } = await node.block('finalized');
    let from = head - (head % WINDOW);
    const logs = [await node.logs(addresses, TRADE, from, head)];
    while (from > 0n && logs.length < WINDOWS && (await timeOf(from)) >= since) {
      const start = from - WINDOW;
      logs.unshift(
        await windows(`${start} ${addresses}`, () => node.logs(addresses, TRADE, start, start + WINDOW - 1n)),
      );
      from = start;
    }
    return logs.flat();
  }

  /** As the order's receipt names it. */
  async function takerOrder(market: Market, account: Hex, hash: Hex): Promise<string> {
    const receipt = await node.receipt(hash);
    if (!receipt) throw new UnknownError('The node has a trade but not its receipt.');
    return restedIn(market, account, receipt.logs) ?? hash;
  }

  async function fillOf(market: Market, account: Hex, match: Match, role: 'maker' | 'taker'): Promise<Fill> {
    const { log, price, size } = match;
    return {
      id: `${log.transactionHash}:${log.logIndex}:${role}`,
      orderId:
        role === 'maker'
          ? orderIdOf(pairOf(market), match.makerOrder)
          : await takerOrder(market, account, log.transactionHash),
      marketId: market.id,
      time: await timeOf(log.blockNumber),
      side: match.takerBuys === (role === 'taker') ? 'buy' : 'sell',
      size,
      price,
      fee: decimal(Big(size).times(price).times(market[`${role}Fee`])),
    };
  }

  return async (account, markets, since) => {
    if (markets.length === 0) return [];
    const logs = await recentLogs(markets, since);
    const own = logs.filter(({ data }) => data.toLowerCase().includes(account.slice(2).toLowerCase()));
    const fills = await Promise.all(
      markets.flatMap((market) =>
        matchesIn(market, own).flatMap((match) =>
          (['maker', 'taker'] as const)
            .filter((role) => sameAddress(match[role], account))
            .map((role) => fillOf(market, account, match, role)),
        ),
      ),
    );
    return fills.filter(({ time }) => time >= since).sort((a, b) => a.time - b.time);
  };
}
