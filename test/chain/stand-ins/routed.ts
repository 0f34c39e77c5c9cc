import { DelegationManager, NonceEnforcer } from '@metamask/delegation-abis';
import Big from 'big.js';
import { decodeFunctionData, formatUnits, type Hex, maxUint256, parseUnits, slice } from 'viem';
import { compile, FRAMEWORK, startChain, TOKEN_SOURCE } from '../../fakes/chain/index.ts';
import type { Executed, FakeLevel } from '../../fakes/venue.ts';

export const MAKER = `0x${'77'.repeat(20)}` as const;
export const BASE = `0x${'e1'.repeat(20)}` as const;
export const QUOTE = `0x${'d0'.repeat(20)}` as const;

/** A chain with two tokens and a rich maker who has approved `router`. */
export async function startRouted(chainId: number, clock, source: string, router: Hex, symbols: [string, string]) {
  const chain = await startChain(chainId, clock);
  const contracts = compile(TOKEN_SOURCE, ...['Coin.sol', source].map((file) => new URL(file, import.meta.url)));
  const { Coin, Router } = contracts;
  const { client, inOrder } = chain;
  const write = (to: Hex, { abi }, method: string, ...args: unknown[]) => chain.write(MAKER, to, abi, method, args);
  const balance = (address: Hex, holder: Hex) =>
    client.readContract({ address, abi: Coin.abi, functionName: 'balanceOf', args: [holder] });

  await chain.giveCoins(MAKER);
  await chain.install(router, Router.code);
  for (const [token, symbol, decimals] of [
    [BASE, symbols[0], 18],
    [QUOTE, symbols[1], 6],
  ] as const) {
    await chain.install(token, Coin.code);
    await write(token, Coin, 'name', symbol, decimals);
    await write(token, Coin, 'mint', MAKER, 10n ** 26n);
    await write(token, Coin, 'approve', router, maxUint256);
  }

  /** The controls of a `FakeVenue`. `describe` says what a call to the router did, from the chain alone. */
  async function serve({ market, tick, clear, place, describe }) {
    const executed: Executed[] = [];
    const keys = new Map<string, { owner: string; account: Hex }>();
    const holdings = new Map<string, string>();

    async function quote({ bids, asks }: { bids: FakeLevel[]; asks: FakeLevel[] }) {
      await clear();
      for (const [price, size] of bids) await place('buy', price, size);
      for (const [price, size] of asks) await place('sell', price, size);
    }
    const around = (price: string | number) =>
      quote({ bids: [[Big(price).minus(tick).toFixed(), '100']], asks: [[`${price}`, '100']] });
    await around(3500);

    const server = await chain.serve(async (hash) => {
      const { from, to, input } = await client.getTransaction({ hash });
      const { status, logs } = await client.getTransactionReceipt({ hash });
      if (status !== 'success' || to !== FRAMEWORK.DelegationManager.toLowerCase()) return;
      const [, , [execution]] = decodeFunctionData({ abi: DelegationManager, data: input }).args;
      if (slice(execution, 0, 20) === to) return;
      const { owner, account } = keys.get(from);
      holdings.set(owner, formatUnits(await balance(BASE, account), 18));
      const call = decodeFunctionData({ abi: Router.abi, data: slice(execution, 52) });
      executed.push({ owner, signer: from, market, ...call, ...describe(call, logs) });
    });

    return {
      ...server,
      chain,
      contracts,
      write,
      balance,
      executed,
      noteKey: ({ signer, owner, profile }) => keys.set(signer.toLowerCase(), { owner, account: profile.account }),
      fund: (owner: Hex, dollars = '10000') =>
        inOrder(async () => {
          await chain.giveCoins(owner);
          await write(QUOTE, Coin, 'mint', owner, parseUnits(dollars, 6));
        }),
      setPrice: (_base: string, price: string | number) => inOrder(() => around(price)),
      setBook: (_symbol: string, book) => inOrder(() => quote(book)),
      /** As of the owner's last action. */
      position: (owner: string) => holdings.get(owner.toLowerCase()) ?? '0',
      revoke: (signer: string) =>
        inOrder(async () => {
          const { account } = keys.get(signer.toLowerCase());
          await chain.giveCoins(account);
          await chain.write(account, FRAMEWORK.NonceEnforcer, NonceEnforcer, 'incrementNonce', [
            FRAMEWORK.DelegationManager,
          ]);
        }),
    };
  }

  return { chain, contracts, write, serve };
}
