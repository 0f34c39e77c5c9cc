import { type Hex, isHex, toHex } from 'viem';
import * as z from 'zod';
import type { Json, JsonObject } from '../../lib/json.ts';
import { parseAnswer, refuseIfBlocked } from '../answer.ts';
import { UnknownError } from '../errors.ts';
import type { VenueContext } from '../venue.ts';
import type { Call, Chain, Reader } from './calls.ts';

export const zHex = z.custom<Hex>((value) => isHex(value));
const zNumber = z
  .string()
  .regex(/^0x[\da-f]+$/i)
  .transform(BigInt);

const Log = z.object({
  address: zHex,
  topics: z.array(zHex),
  data: zHex,
  blockNumber: zNumber,
  logIndex: zNumber,
  transactionHash: zHex,
});
const Receipt = z.object({ status: zNumber, blockNumber: zNumber, logs: z.array(Log) });
const Block = z.object({ number: zNumber, timestamp: zNumber, baseFeePerGas: zNumber });
const Envelope = z.object({
  error: z.object({ code: z.number().nullish(), message: z.string(), data: z.unknown().optional() }).nullish(),
});
export type Log = z.infer<typeof Log>;

/** The node answered with an error. What that proves depends on the call, so by itself it proves nothing. */
export class NodeError extends UnknownError {
  constructor(
    message: string,
    /** Set if a contract reverted, and `0x` if it gave no reason. */
    readonly revert?: Hex,
  ) {
    super(message);
  }
}

export interface Node {
  chain: Chain;
  read: Reader;
  /** Throws as the call would if `from` made it. */
  simulate(from: Hex, call: Call, block?: bigint): Promise<Hex>;
  estimateGas(from: Hex, call: Call): Promise<bigint>;
  block(which: 'latest' | 'finalized' | bigint): Promise<z.infer<typeof Block>>;
  tip(): Promise<bigint>;
  balance(address: Hex): Promise<bigint>;
  /** How many of its transactions have been mined, which is the nonce of the next. */
  count(address: Hex): Promise<number>;
  receipt(hash: Hex): Promise<z.infer<typeof Receipt> | null>;
  /** `topics` is an event's, or that with values for its indexed fields. */
  logs(addresses: Hex[], topics: Hex | (Hex | null)[], from: bigint, to: bigint | 'latest'): Promise<Log[]>;
  broadcast(raw: Hex): Promise<void>;
}

export function createNode({ http, apiUrl }: VenueContext, chain: Chain): Node {
  async function ask<T>(method: string, params: Json[], result: z.ZodType<T>): Promise<T> {
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
    const repeatable = method !== 'eth_sendRawTransaction';
    const response = await http({ url: apiUrl ?? chain.rpc, body, weight: 1, repeatable });
    refuseIfBlocked(response);
    const { error } = parseAnswer(response, Envelope);
    if (!error) return parseAnswer(response, z.object({ result })).result;
    const reverted = error.code === 3 || /revert/i.test(error.message);
    throw new NodeError(error.message.slice(0, 200), reverted ? (isHex(error.data) ? error.data : '0x') : undefined);
  }

  const request = ({ to, data, value }: Call, from?: Hex): JsonObject => ({
    from,
    to,
    data,
    value: value ? toHex(value) : undefined,
  });
  const tag = (block: string | bigint = 'latest'): string => (typeof block === 'string' ? block : toHex(block));

  return {
    chain,
    read: (call, block) => ask('eth_call', [request(call), tag(block)], zHex),
    simulate: (from, call, block) => ask('eth_call', [request(call, from), tag(block)], zHex),
    estimateGas: (from, call) => ask('eth_estimateGas', [request(call, from)], zNumber),
    block: (which) => ask('eth_getBlockByNumber', [tag(which), false], Block),
    tip: () => ask('eth_maxPriorityFeePerGas', [], zNumber),
    balance: (address) => ask('eth_getBalance', [address, 'latest'], zNumber),
    count: (address) => ask('eth_getTransactionCount', [address, 'latest'], zNumber.transform(Number)),
    receipt: (hash) => ask('eth_getTransactionReceipt', [hash], Receipt.nullable()),
    logs: (address, topics, from, to) =>
      ask('eth_getLogs', [{ address, topics: [topics].flat(), fromBlock: tag(from), toBlock: tag(to) }], z.array(Log)),
    broadcast: async (raw) => void (await ask('eth_sendRawTransaction', [raw], zHex)),
  };
}
