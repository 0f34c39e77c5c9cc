import { hexToString } from 'viem';
import { privateKeyToAccount } from 'viem/accounts';
import { afterAll, expect, it } from 'vitest';
import { DAY, MINUTE } from '../../src/lib/time.ts';
import { dateOf } from '../../src/signals/calendar.ts';
import { writeDigests } from '../../src/signals/chain.ts';
import { startAnvil } from '../support/anvil.ts';
import { runOutcry } from '../support/process.ts';
import { useScoredWorld } from '../support/scores.ts';

let anvil;
let writer;
const world = useScoredWorld(async () => {
  anvil = await startAnvil();
  const key = await anvil.fundedKey();
  writer = privateKeyToAccount(key);
  return { DIGEST_RPC_URL: anvil.url, DIGEST_PRIVATE_KEY: key };
});
afterAll(() => anvil.close());

const written = () => anvil.client.getTransactionCount({ address: writer.address });
async function verify(date, env = {}) {
  const { code, stdout, stderr } = await runOutcry(`verify ${date}`, { env: { ...world.env, ...env } });
  return `${code}: ${stdout}${stderr}`;
}
/** Ticks once the day is over, and gives its date. */
async function endDay() {
  const date = dateOf(world.clock());
  await world.skip(DAY);
  await world.tick();
  return date;
}
async function later() {
  await world.skip(10 * MINUTE);
  expect(await world.tick()).toEqual([]);
}

let date;

it("writes a day's digest once it is over, and only once", async () => {
  await world.tick();
  expect(await written()).toBe(0);
  date = await endDay();
  await later();
  await later();

  expect(await written()).toBe(1);
  const { history } = await (await world.get('/api/scores/BTC/history')).json();
  const [transaction] = (await anvil.client.getBlock({ includeTransactions: true })).transactions;
  expect(hexToString(transaction.input)).toBe(`outcry scores ${date} ${history[0].digest}`);
  expect(transaction.value).toBe(0n);
});

it('verifies without the key, and only for the address that wrote it', async () => {
  const as = (address) => verify(date, { DIGEST_PRIVATE_KEY: '', DIGEST_ADDRESS: address });
  expect(await as(writer.address)).toMatch(/^0: .*match their digest\.\n0x\w{40} wrote that digest on chain 31337/);
  expect(await as(`0x${'1'.repeat(40)}`)).toMatch(/^1: .*MISMATCH: it was written by/s);
});

it('shows an input that was changed afterwards, even with a new digest to match', async () => {
  await world.sql`update score_inputs set value = value || '{"flow": "1"}' where feed = 'etf:ETH'`;
  expect(await verify(date)).toMatch(/^1: MISMATCH: the scores or inputs/);
  await world.sql`update score_days set digest = null where date = ${date}`;
  await later();
  expect(await verify(date)).toMatch(/^1: .*MISMATCH: chain 31337 holds another digest/s);
});

it('signs again only once the nonce of a lost transaction has gone, however many instances try', async () => {
  await anvil.client.setAutomine(false);
  const lost = await endDay();
  const [pending] = Object.values(Object.values((await anvil.client.getTxpoolContent()).pending)[0]);
  await anvil.client.dropTransaction({ hash: pending.hash });
  await anvil.client.setAutomine(true);
  await anvil.client.sendTransaction({ account: writer, to: writer.address, chain: null });

  const { services } = await world.app.core();
  await Promise.allSettled([writeDigests(services), writeDigests(services), writeDigests(services)]);
  await later();
  expect(await written()).toBe(3);
  expect(await verify(lost)).toMatch(/^0: /);
});
