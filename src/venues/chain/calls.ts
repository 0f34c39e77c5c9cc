import Big from 'big.js';
import {
  type Abi,
  type ContractFunctionArgs,
  type ContractFunctionName,
  type ContractFunctionReturnType,
  type DecodeFunctionResultParameters,
  decodeFunctionResult,
  type EncodeFunctionDataParameters,
  encodeFunctionData,
  erc20Abi,
  type Hex,
  parseAbi,
  zeroAddress,
} from 'viem';
import { type Decimal, decimal } from '../../lib/decimal.ts';

// The exit page bundles this file, so it uses nothing of Node.

export interface Chain {
  id: number;
  name: string;
  /** What gas is paid in. It has 18 decimals. */
  coin: string;
  rpc: string;
}

/** The chain's own coin has the zero address. */
export type Token = { symbol: string; address: Hex; decimals: number };

export interface Call {
  to: Hex;
  data: Hex;
  value?: bigint;
}

/** A call with the way to read its answer. */
export interface Query<T> extends Call {
  decode(answer: Hex): T;
}

/** `eth_call`, through the bot's node or the user's wallet. Without a block it reads the latest. */
export type Reader = (call: Call, block?: bigint) => Promise<Hex>;

const MULTICALL = '0xcA11bde05977b3631167028862bE2a173976CA11';
const multicallAbi = parseAbi([
  'function aggregate3((address target, bool allowFailure, bytes callData)[] calls) view returns ((bool success, bytes returnData)[])',
  'function getEthBalance(address) view returns (uint256)',
]);
/** Few enough to stay under a public node's gas cap. */
const CALLS_AT_ONCE = 200;

export function callOf<const A extends Abi, Name extends ContractFunctionName<A>>(
  to: Hex,
  abi: A,
  functionName: Name,
  args: ContractFunctionArgs<A, 'pure' | 'view' | 'nonpayable' | 'payable', Name>,
): Query<ContractFunctionReturnType<A, 'pure' | 'view' | 'nonpayable' | 'payable', Name>> {
  return {
    to,
    data: encodeFunctionData({ abi, functionName, args } as EncodeFunctionDataParameters),
    decode: (data) => decodeFunctionResult({ abi, functionName, data } as DecodeFunctionResultParameters) as never,
  };
}

export const readOne = async <T>(read: Reader, query: Query<T>, block?: bigint): Promise<T> =>
  query.decode(await read(query, block));

/** Many reads in few requests. One that reverts, or meets no contract, gives `undefined`. */
export async function readEach<T>(read: Reader, queries: Query<T>[], block?: bigint): Promise<(T | undefined)[]> {
  const batches = Array.from({ length: Math.ceil(queries.length / CALLS_AT_ONCE) }, (_, index) =>
    queries
      .slice(index * CALLS_AT_ONCE, (index + 1) * CALLS_AT_ONCE)
      .map(({ to, data }) => ({ target: to, allowFailure: true, callData: data })),
  );
  const answers = await Promise.all(
    batches.map((calls) => readOne(read, callOf(MULTICALL, multicallAbi, 'aggregate3', [calls]), block)),
  );
  return answers
    .flat()
    .map(({ success, returnData }, index) =>
      success && returnData !== '0x' ? queries[index]?.decode(returnData) : undefined,
    );
}

/** Pairs each item with its answer. A read that fails must not pass for an empty one, so it throws. */
export async function readAll<Item, T>(
  read: Reader,
  items: Item[],
  ask: (item: Item) => Query<T>,
  block?: bigint,
): Promise<[Item, T][]> {
  const answers = await readEach(read, items.map(ask), block);
  return items.map((item, index) => {
    const answer = answers[index];
    if (answer === undefined) throw new Error(`The contract at ${ask(item).to} did not answer.`);
    return [item, answer];
  });
}

export const balanceOf = ({ address }: Token, holder: Hex): Query<bigint> =>
  address === zeroAddress
    ? callOf(MULTICALL, multicallAbi, 'getEthBalance', [holder])
    : callOf(address, erc20Abi, 'balanceOf', [holder]);

/** Rounds down. */
export const toAtoms = (amount: Big.BigSource, decimals: number): bigint =>
  BigInt(Big(amount).times(`1e${decimals}`).toFixed(0, Big.roundDown));

export const fromAtoms = (atoms: bigint, decimals: number): Decimal => decimal(`${atoms}e-${decimals}`);

export const sameAddress = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
