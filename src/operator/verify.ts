import { type Address, isAddressEqual, keccak256 } from 'viem';
import { dateTime } from '../cards/format.ts';
import type { Config } from '../config/config.ts';
import { connect } from '../db/connect.ts';
import { fold } from '../input/normalize.ts';
import { SECOND } from '../lib/time.ts';
import { plainDate } from '../signals/backtest/cells.ts';
import { chainOf, receiptOf, statement, writerOf } from '../signals/chain.ts';
import { digestOf, findDay, type ScoreDay } from '../signals/digest.ts';
import type { Run } from './command.ts';
import { openMigrated } from './storage.ts';

export const verify =
  (typed: string): Run =>
  async (invocation) => {
    const { print, defer } = invocation;
    const date = plainDate(fold(typed));
    if (!date) throw new Error(`"${typed}" is not a date. Write a UTC day as 2026-01-31.`);
    const { config } = await openMigrated(invocation);
    const { db, close } = connect(config.databaseUrl);
    defer(close);

    const day = await findDay(db, date);
    if (!day) throw new Error(`No scores were recorded on ${date}.`);
    if (!day.digest) throw new Error(`${date} has no digest yet. The tick makes it once that UTC day is over.`);
    if ((await digestOf(db, day)) !== day.digest) {
      throw new Error(`MISMATCH: the scores or inputs of ${date} have changed since their digest was made.`);
    }
    print(`The scores and inputs of ${date} match their digest.`);
    print(await checkChain(config, day));
    return true;
  };

async function checkChain(config: Config, { date, digest, transaction }: ScoreDay): Promise<string> {
  const writer = (config.digest?.address ?? writerOf(config)?.address)?.toLowerCase() as Address | undefined;
  if (!writer && !transaction)
    return 'It was not written on chain, so this shows only that the database agrees with itself.';
  if (!writer) throw new Error('Set DIGEST_ADDRESS to the address that wrote it, to check it on chain.');
  if (!transaction)
    throw new Error('It is not on chain. The tick writes the last 7 days, given DIGEST_PRIVATE_KEY and gas.');

  const chain = chainOf(config);
  const chainId = await chain.getChainId().catch(() => {
    throw new Error('The chain does not answer. Check DIGEST_RPC_URL.');
  });
  const receipt = await receiptOf(chain, transaction);
  if (!receipt)
    throw new Error(`Chain ${chainId} does not have its transaction. Check DIGEST_RPC_URL, and the key's gas.`);
  const { from, input } = await chain.getTransaction({ hash: keccak256(transaction) });
  if (input !== statement(date, digest))
    throw new Error(`MISMATCH: chain ${chainId} holds another digest for ${date}.`);
  if (!isAddressEqual(from, writer)) throw new Error(`MISMATCH: it was written by ${from}, not by ${writer}.`);
  const { number, timestamp } = await chain.getBlock({ blockNumber: receipt.blockNumber });
  return `${from} wrote that digest on chain ${chainId}, in block ${number}, at ${dateTime(Number(timestamp) * SECOND)}.`;
}
