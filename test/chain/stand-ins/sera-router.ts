import Big from 'big.js';
import { parseEther, parseEventLogs } from 'viem';
import type { FakeOptions } from '../../fakes/venue.ts';
import { BASE, MAKER, QUOTE, startRouted } from './routed.ts';

export const ROUTER = '0x82bfe1b31b6c1c3d201a0256416a18d93331d99e';
export const MARKET = '0xd99802ee8f16d6ff929e27546de15d03fdcce4bd';
/** It exists, under the same name, but the router has not registered it. */
export const UNREGISTERED = '0x002930b390ac7d686f07cffb9d7ce39609d082d1';
const CANCELER = '0x53ad1ffcd7afb1b14c5f18be8f256606efb11b1b';

const priceAt = (index: number) => Big(index).div(10).plus(100);

export async function startSeraRouter({ clock }: FakeOptions = {}) {
  const { chain, contracts, write, serve } = await startRouted(11_155_111, clock, 'SeraRouter.sol', ROUTER, [
    'TWETH',
    'TUSDC',
  ]);
  const { Market, Router } = contracts;
  await chain.install(CANCELER, Router.code);
  for (const market of [MARKET, UNREGISTERED] as const) {
    await chain.install(market, Market.code);
    await write(market, Market, 'open', BASE, QUOTE);
  }
  await write(ROUTER, Router, 'register', MARKET);

  return serve({
    market: 'TWETH/TUSDC',
    tick: '0.1',
    clear: () => write(MARKET, Market, 'clear'),
    place(side, price, size) {
      const [index, raw] = [
        Big(price).minus(100).times(10).toNumber(),
        BigInt(Big(size).times(price).times(1000).toFixed(0)),
      ];
      const order = [MARKET, 2n ** 63n, 0, MAKER, index, raw, false, false, parseEther(size)];
      return write(ROUTER, Router, side === 'buy' ? 'limitBid' : 'limitAsk', order);
    },
    describe({ functionName, args: [order] }, logs) {
      if (!/Bid|Ask/.test(functionName)) return { type: functionName };
      // An order names no size in coins: it is what traded, and what rested.
      const size = parseEventLogs({ abi: Market.abi, logs }).reduce(
        (all, { args }) => all.plus(Big(`${args.rawAmount}`).div(1000).div(priceAt(args.priceIndex))),
        Big(0),
      );
      const price = priceAt(order.priceIndex ?? order.limitPriceIndex).toFixed();
      return {
        type: 'order',
        side: functionName.endsWith('Bid') ? 'buy' : 'sell',
        size: size.round(4).toFixed(),
        price,
      };
    },
  });
}
