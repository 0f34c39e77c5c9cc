import Big from 'big.js';
import { recoverTypedDataAddress } from 'viem';
import type { Reply } from '../server.ts';
import type { Executed } from '../venue.ts';

export const CHAIN_ID = 11155111;
export const SERA = '0x83475A1bD98a8DC2DCd507A747e4DC85da241D6e';
export const ROUTER = '0x83c1368110B640A729f3810De5FBe94b99aa5668';
export const DOMAIN = { name: 'Sera', version: '1', chainId: CHAIN_ID, verifyingContract: SERA };

export const TOKENS = [
  ['USDC', 'USD', 6, '8.800000'],
  ['USDT', 'USD', 6, '0'],
  ['EURC', 'EUR', 6, '0'],
  ['JPYC', 'JPY', 18, '0'],
  ['IDRT', 'IDR', 2, '0'],
].map(([symbol, currency, decimals, min_trade_amount], index) => ({
  ...{ symbol, currency, decimals, min_trade_amount },
  address: `0x${String(index + 1).repeat(40)}`,
}));
export const PAIRS = ['EURC/USDC', 'JPYC/USDC', 'USDC/IDRT', 'EURC/JPYC', 'USDT/USDC'];

export const token = (name: string) => TOKENS.find(({ symbol, address }) => name === symbol || name === address);
export const atoms = (amount, symbol: string) =>
  BigInt(
    Big(amount)
      .times(`1e${token(symbol).decimals}`)
      .toFixed(0, Big.roundDown),
  );

/** Thrown to answer a request early. */
export class Answer extends Error {
  constructor(readonly reply: Reply) {
    super('refused');
  }
}

export function refuse(status: number, detail: unknown): never {
  throw new Answer({ status, json: { detail } });
}

const TYPES = [
  'Order(address user,uint48 expiration,uint48 feeBps,address recipient,address fromToken,address toToken,uint256 fromAmount,uint256 toAmount,uint256 initialDepositAmount,uint256 uuid)',
  'Intent(address taker,address inputToken,address outputToken,uint256 maxInputAmount,uint256 minOutputAmount,address recipient,uint256 initialDepositAmount,uint256 uuid,uint48 deadline)',
  'CancelOrder(address owner,uint256 orderId)',
  'ManageApiKey(address owner,string action,uint256 timestamp)',
  'Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)',
];

export async function requireSigner(owner: string, primaryType: string, message, signature, domain = DOMAIN) {
  const struct = TYPES.find((each) => each.startsWith(`${primaryType}(`));
  const fields = [...struct.matchAll(/(\w+) (\w+)/g)].map(([, type, name]) => ({ type, name }));
  const typed = { domain, types: { [primaryType]: fields }, primaryType, message, signature };
  const signer = /^0x[\da-f]{128}1[bc]$/.test(signature) ? await recoverTypedDataAddress(typed) : '';
  if (signer.toLowerCase() !== owner.toLowerCase()) refuse(400, 'Invalid signature');
}

export function createState(clock: () => number) {
  const purses = new Map<string, { wallet: bigint; available: bigint; frozen: bigint }>();
  return {
    clock,
    seconds: () => Math.floor(clock() / 1000),
    perDollar: { USD: '1', EUR: '0.8', JPY: '150', IDR: '16000' },
    health: { status: 'healthy', executor_id: 3, relayer_executor_id: 3, signature_ready: true },
    /** `alter` changes each quote before it is given out. Swaps stay `matched` while `settles` is off. */
    knobs: { alter: (_quote) => {}, settles: true },
    keys: new Map<string, string>(),
    quotes: new Map(),
    orders: [],
    fills: [],
    executed: [] as Executed[],
    purse(owner: string, symbol: string) {
      const name = `${owner.toLowerCase()} ${symbol}`;
      if (!purses.has(name)) purses.set(name, { wallet: 0n, available: 0n, frozen: 0n });
      return purses.get(name);
    },
  };
}
export type State = ReturnType<typeof createState>;

export const rateOf = ({ perDollar }: State, base: string, quote: string) =>
  Big(perDollar[token(quote)?.currency ?? quote]).div(perDollar[token(base)?.currency ?? base]);

export function packed(orderId: string, executor: number) {
  const id = BigInt(`0x${orderId.replaceAll('-', '')}`);
  return String(BigInt(executor) * 2n ** 252n + id * 2n ** 124n + (id / 2n ** 16n) * 2n ** 12n);
}
