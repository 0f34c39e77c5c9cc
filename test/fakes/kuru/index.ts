import OrderBook from '@kuru-labs/kuru-sdk/abi/OrderBook.json' with { type: 'json' };
import { DelegationManager, HybridDeleGator, NonceEnforcer } from '@metamask/delegation-abis';
import Big from 'big.js';
import {
  decodeAbiParameters,
  decodeFunctionData,
  formatUnits,
  getAbiItem,
  type Hex,
  maxUint256,
  parseEventLogs,
  parseUnits,
  slice,
  zeroAddress,
} from 'viem';
import { compile, FRAMEWORK, startChain, TOKEN_SOURCE } from '../chain/index.ts';
import type { Executed, FakeLevel, FakeOptions } from '../venue.ts';

export const MARGIN = '0x2A68ba1833cDf93fa9Da1EEbd7F46242aD8E90c5';
export const USDC = '0x754704Bc059F8C67012fEd69BC8A327a5aafb603';
const MAKER = `0x${'77'.repeat(20)}` as const;
const TAKER_BPS = 3;

/** The addresses and MON's scales are mainnet's. The other tokens and scales are made up. */
export const MARKETS = {
  'MON/USDC': {
    address: '0x065c9d28e428a0db40191a54d33d5b7c71a9c394',
    token: zeroAddress,
    decimals: 18,
    price: 8,
    size: 10,
    tick: 100,
    usual: '0.025',
    depth: '1000000',
  },
  'ETH/USDC': {
    address: '0xa6afd386135b7d41a6c40c525abc4a1019b0d132',
    token: `0x${'e1'.repeat(20)}`,
    decimals: 18,
    price: 4,
    size: 10,
    tick: 100,
    usual: '3500',
    depth: '100',
  },
  'BTC/USDC': {
    address: '0x40c49f171202f91ff5d2fae34c22dd2bfdd22af0',
    token: `0x${'b1'.repeat(20)}`,
    decimals: 8,
    price: 2,
    size: 8,
    tick: 100,
    usual: '97450',
    depth: '10',
  },
} as const;

/** Kuru's real order book on a local chain, with one maker who quotes every market. */
export async function startFakeKuru({ clock, network }: FakeOptions = {}) {
  const chain = await startChain(network === 'mainnet' ? 143 : 10_143, clock);
  const { client, write, inOrder } = chain;
  const { Token, Margin } = compile(TOKEN_SOURCE, new URL('Margin.sol', import.meta.url));
  const { abi } = OrderBook;
  const executed: Executed[] = [];
  const holdings = new Map<string, string>();
  const accounts = new Map<string, Hex>();
  const quotes = new Map<string, { ids: number[]; book?: string }>();

  const deposited = (account: Hex, token: Hex) =>
    client.readContract({ address: MARGIN, abi: Margin.abi, functionName: 'getBalance', args: [account, token] });

  await chain.giveCoins(MAKER, '1000000000');
  await chain.install(MARGIN, Margin.code);
  for (const token of [USDC, ...Object.values(MARKETS).map(({ token }) => token)]) {
    const amount = 10n ** 26n;
    if (token !== zeroAddress) {
      await chain.install(token, Token.code);
      await write(MAKER, token, Token.abi, 'mint', [MAKER, amount]);
      await write(MAKER, token, Token.abi, 'approve', [MARGIN, maxUint256]);
    }
    await write(MAKER, MARGIN, Margin.abi, 'deposit', [MAKER, token, amount], token === zeroAddress ? amount : 0n);
  }
  for (const [symbol, { address, token, decimals, price, size, tick, usual }] of Object.entries(MARKETS)) {
    await chain.install(address, OrderBook.bytecode);
    await write(MAKER, MARGIN, Margin.abi, 'list', [address]);
    const scales = [10n ** BigInt(size), 10 ** price, tick, 1000n, 10n ** 24n];
    const unused = `0x${'99'.repeat(20)}`;
    const assets = [token === zeroAddress ? 1 : 0, token, decimals, USDC, 6];
    await write(MAKER, address, abi, 'initialize', [
      MAKER,
      ...assets,
      MARGIN,
      ...scales,
      TAKER_BPS,
      0,
      unused,
      100,
      unused,
    ]);
    await quote(symbol, around(symbol, usual));
  }

  function around(symbol: string, ask: string | number) {
    const { tick, price, depth } = MARKETS[symbol];
    const bid = Big(ask).minus(formatUnits(BigInt(tick), price));
    return { bids: [[bid.toFixed(), depth]], asks: [[`${ask}`, depth]] };
  }

  async function quote(symbol: string, book: { bids: FakeLevel[]; asks: FakeLevel[] }) {
    const market = MARKETS[symbol];
    const { ids = [], book: standing } = quotes.get(symbol) ?? {};
    if (standing === JSON.stringify(book)) return;
    for (const id of ids.splice(0)) {
      const cancel = { account: MAKER, address: market.address, abi, functionName: 'batchCancelOrders', args: [[id]] };
      const isLive = await client.simulateContract(cancel).then(Boolean, () => false);
      if (isLive) await write(MAKER, market.address, abi, 'batchCancelOrders', [[id]]);
    }
    for (const [method, levels] of [
      ['addBuyOrder', book.bids],
      ['addSellOrder', book.asks],
    ] as const) {
      for (const [price, size] of levels) {
        const args = [Number(parseUnits(price, market.price)), parseUnits(size, market.size), false];
        const { logs } = await write(MAKER, market.address, abi, method, args);
        ids.push(...parseEventLogs({ abi, logs, eventName: 'OrderCreated' }).map((log) => log.args.orderId));
      }
    }
    quotes.set(symbol, { ids, book: JSON.stringify(book) });
  }

  /** Reads what a redemption did from the chain alone. */
  async function record(hash: Hex) {
    const [{ from, to, input }, { status, logs }] = await Promise.all([
      client.getTransaction({ hash }),
      client.getTransactionReceipt({ hash }),
    ]);
    if (status !== 'success' || to !== FRAMEWORK.DelegationManager.toLowerCase()) return;
    const [[context], , [execution]] = decodeFunctionData({ abi: DelegationManager, data: input }).args;
    const [symbol, market] =
      Object.entries(MARKETS).find(([, { address }]) => address === slice(execution, 0, 20)) ?? [];
    if (!market) return;

    const [delegation] = getAbiItem({ abi: DelegationManager, name: 'disableDelegation' }).inputs;
    const account = decodeAbiParameters([{ ...delegation, type: 'tuple[]' }], context)[0].at(-1).delegator;
    const owner = (
      await client.readContract({ address: account, abi: HybridDeleGator, functionName: 'owner' })
    ).toLowerCase();
    holdings.set(`${owner} ${symbol}`, formatUnits(await deposited(account, market.token), market.decimals));

    const { functionName, args } = decodeFunctionData({ abi, data: slice(execution, 52) });
    const traded = parseEventLogs({ abi, logs, eventName: 'Trade' }).reduce(
      (all, log) => all + log.args.filledSize,
      0n,
    );
    const common = { owner, signer: from, market: symbol };
    if (functionName === 'batchCancelOrders') executed.push({ ...common, type: 'cancel', orderId: `${args[0]}` });
    else
      executed.push({
        ...common,
        type: 'order',
        filled: formatUnits(traded, market.size),
        ...termsOf(market, functionName, args, traded),
      });
  }

  /** A market order has no price of its own: its floor implies one. It is read to the tick, and its size to six decimals. */
  function termsOf(market, functionName: string, [first, second], traded: bigint) {
    const side = functionName.includes('Buy') ? 'buy' : 'sell';
    if (functionName.startsWith('add')) {
      return { side, price: formatUnits(BigInt(first), market.price), size: formatUnits(second, market.size) };
    }
    const beforeFee = (atoms: bigint, decimals: number) =>
      Big(formatUnits(atoms, decimals)).div(1 - TAKER_BPS / 10_000);
    const price =
      side === 'buy'
        ? Big(formatUnits(first, market.price)).div(beforeFee(second, market.decimals))
        : beforeFee(second, 6).div(formatUnits(first, market.size));
    const size = Big(formatUnits(side === 'buy' ? traded : first, market.size));
    return { side, price: price.round(market.price - 2).toFixed(), size: size.round(6).toFixed() };
  }

  const server = await chain.serve(record);
  return {
    ...server,
    chain,
    executed,
    deposited,
    tokenAbi: Token.abi,
    marginAbi: Margin.abi,
    /** Tells the fake whose key `signer` is, which the chain does not show before its first order. */
    noteKey: (signer: string, account: Hex) => accounts.set(signer.toLowerCase(), account),
    /** Into the wallet, with MON for gas. Depositing is the link page's business. */
    fund: (owner: Hex, dollars = '10000') =>
      inOrder(async () => {
        await chain.giveCoins(owner);
        await write(MAKER, USDC, Token.abi, 'mint', [owner, parseUnits(dollars, 6)]);
      }),
    setPrice: (base: string, price: string | number) =>
      inOrder(() => quote(`${base}/USDC`, around(`${base}/USDC`, price))),
    setBook: (symbol: string, book) => inOrder(() => quote(symbol, book)),
    /** As of the owner's last order. */
    position: (owner: string, symbol: string) => holdings.get(`${owner.toLowerCase()} ${symbol}`) ?? '0',
    revoke: (signer: string) =>
      inOrder(async () => {
        const account = accounts.get(signer.toLowerCase());
        await chain.giveCoins(account);
        await write(account, FRAMEWORK.NonceEnforcer, NonceEnforcer, 'incrementNonce', [FRAMEWORK.DelegationManager]);
      }),
  };
}
