import { and, eq, gte, isNotNull, isNull } from 'drizzle-orm';
import {
  createPublicClient,
  type Hex,
  http,
  isAddressEqual,
  keccak256,
  type PublicClient,
  parseTransaction,
  recoverTransactionAddress,
  stringToHex,
  type TransactionReceipt,
  TransactionReceiptNotFoundError,
  type TransactionSerialized,
} from 'viem';
import { type PrivateKeyAccount, privateKeyToAccount } from 'viem/accounts';
import type { Config } from '../config/config.ts';
import { scoreDays } from '../db/schema/signals.ts';
import { DAY, SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { dateOf, type IsoDate } from './calendar.ts';
import type { ScoreDay } from './digest.ts';

const VALUECHAIN = { mainnet: 'https://mainnet.valuechain.xyz', testnet: 'https://testnet-rpc.valuechain.xyz' };
/** An older digest is left off the chain: written that late, it would prove little. */
const CATCH_UP = 7 * DAY;

export const chainOf = ({ digest, network }: Config): PublicClient =>
  createPublicClient({
    transport: http(digest?.rpcUrl ?? VALUECHAIN[network], { timeout: 6 * SECOND, retryCount: 0 }),
  });

export const writerOf = ({ digest }: Config): PrivateKeyAccount | undefined =>
  digest?.key ? privateKeyToAccount(`0x${digest.key}`) : undefined;

/** The transaction's data. It is text, which a block explorer can show. */
export const statement = (date: IsoDate, digest: string | null): Hex => stringToHex(`outcry scores ${date} ${digest}`);

export const receiptOf = (chain: PublicClient, signed: Hex): Promise<TransactionReceipt | undefined> =>
  chain.getTransactionReceipt({ hash: keccak256(signed) }).catch((error: unknown) => {
    if (error instanceof TransactionReceiptNotFoundError) return undefined;
    throw error;
  });

/**
 * Writes the digests that are not yet on chain, oldest first and one at a time. As with an order, the signed bytes are
 * stored before they are sent and only they are sent again, so a crash or a second instance cannot write a day twice.
 */
export async function writeDigests(services: Services): Promise<void> {
  const { config, db, clock } = services;
  const writer = writerOf(config);
  if (!writer) return;
  const days = await db
    .select()
    .from(scoreDays)
    .where(and(isNotNull(scoreDays.digest), isNull(scoreDays.minedAt), gte(scoreDays.date, dateOf(clock() - CATCH_UP))))
    .orderBy(scoreDays.date);
  for (const day of days) {
    if ((await advance(services, writer, day)) === 'sent') return;
  }
}

async function advance(
  { config, db, clock }: Services,
  writer: PrivateKeyAccount,
  day: ScoreDay,
): Promise<'sent' | 'mined'> {
  const chain = chainOf(config);
  const stored = day.transaction;
  const unchanged = and(
    eq(scoreDays.date, day.date),
    stored ? eq(scoreDays.transaction, stored) : isNull(scoreDays.transaction),
  );
  // Read before the receipt: the other way round, a transaction mined in between would look overtaken.
  const next = {
    chainId: await chain.getChainId(),
    nonce: await chain.getTransactionCount({ address: writer.address }),
  };
  if (stored && (await receiptOf(chain, stored))) {
    await db.update(scoreDays).set({ minedAt: clock() }).where(unchanged);
    return 'mined';
  }
  const transaction =
    stored && (await canBeMined(stored, writer, next)) ? stored : await sign(chain, writer, day, next);
  const kept = await db.update(scoreDays).set({ transaction }).where(unchanged).returning({ date: scoreDays.date });
  if (kept.length > 0) await chain.sendRawTransaction({ serializedTransaction: transaction });
  return 'sent';
}

interface Next {
  chainId: number;
  nonce: number;
}

/** False once its nonce has gone to another transaction, or the operator has changed the chain or the key. */
async function canBeMined(signed: Hex, writer: PrivateKeyAccount, next: Next): Promise<boolean> {
  const { chainId, nonce = 0 } = parseTransaction(signed);
  const signer = await recoverTransactionAddress({ serializedTransaction: signed as TransactionSerialized });
  return chainId === next.chainId && nonce >= next.nonce && isAddressEqual(signer, writer.address);
}

/** A transaction from the writer to itself that moves nothing. It needs no contract, so any EVM chain will do. */
async function sign(chain: PublicClient, writer: PrivateKeyAccount, day: ScoreDay, next: Next): Promise<Hex> {
  const call = { to: writer.address, data: statement(day.date, day.digest) };
  const [gas, price] = await Promise.all([
    chain.estimateGas({ ...call, account: writer.address }),
    chain.getGasPrice(),
  ]);
  // It is never repriced, so it leaves room for the price to rise.
  return writer.signTransaction({ ...call, ...next, type: 'legacy', gas, gasPrice: 2n * price });
}
