import { formatUnits, parseUnits } from 'viem';
import type { FakeOptions } from '../../fakes/venue.ts';
import { BASE, QUOTE, startRouted } from './routed.ts';

export const ROUTER = '0x75c81Ac1D4a2eD741b22a8fa503D103FE8893a92';
export const BOOK = '0xc1EaDfb539a6C66B6359F88eD0E9719c7166AC9E';
const FACTORY = '0x72D750B20b437C8582Fc465Ad57B2A37987A8274';

export async function startLighterV2({ clock }: FakeOptions = {}) {
  const { chain, contracts, write, serve } = await startRouted(421_614, clock, 'LighterV2.sol', ROUTER, [
    'WETH',
    'USDC',
  ]);
  const { Book, Router } = contracts;
  await Promise.all([chain.install(BOOK, Book.code), chain.install(FACTORY, Router.code)]);
  await write(BOOK, Book, 'open', BASE, QUOTE);
  for (const address of [ROUTER, FACTORY] as const) await write(address, Router, 'open', BOOK);

  return serve({
    market: 'ETH/USDC.e',
    tick: '0.01',
    clear: () => write(BOOK, Book, 'clear'),
    place: (side, price, size) =>
      write(ROUTER, Router, 'createLimitOrder', 0, parseUnits(size, 6), parseUnits(price, 2), side === 'sell', 0),
    describe({ functionName, args: [, size, price, isAsk] }) {
      if (!functionName.startsWith('create')) return { type: functionName.startsWith('swap') ? 'order' : 'cancel' };
      return { type: 'order', side: isAsk ? 'sell' : 'buy', size: formatUnits(size, 6), price: formatUnits(price, 2) };
    },
  });
}
