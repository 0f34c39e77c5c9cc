import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Deployment, deploy, PATIENCE, poll, type Trader } from '../faults/deployment.ts';
import { startOwnPostgres } from '../faults/server.ts';
import { newTicket, TICKETS_PER_TRADER, type Ticket } from '../support/tickets.ts';
import { createHavoc } from './havoc.ts';
import { plan, type Turn } from './plan.ts';
import { ask, confirm } from './trade.ts';

type Placed = Ticket & { by: string };

const TRADERS_AT_ONCE = 30;
/** After this, or a signal, no new confirmation starts. Those that were made are still judged. */
const TIME_LIMIT = 30 * 60_000;

const [count = 2000, seed = 1, ...extra] = process.argv.slice(2).map(Number);
if (![count, seed].every(Number.isInteger) || count < 1 || count > 10_000 || extra.length > 0) {
  console.error('Usage: npm run chaos -- [confirmations, 1 to 10000] [seed]');
  process.exit(2);
}

const seconds = () => Math.round(performance.now() / 1000);
const tally = (counts: object) =>
  Object.entries(counts)
    .map(([name, number]) => `${number} ${name}`)
    .join(', ');

let interrupted = false;
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => {
    interrupted = true;
  });
}
const inTime = () => !interrupted && performance.now() < TIME_LIMIT;

async function tradeAll(deployment: Deployment, inflict: (turn: Turn) => void) {
  const turns = plan(count, seed);
  const traders: Trader[] = [];
  const needed = Math.max(Math.ceil(count / TICKETS_PER_TRADER), Math.min(count, TRADERS_AT_ONCE));
  while (traders.length < needed) {
    const batch = Array.from({ length: Math.min(10, needed - traders.length) }, (_, at) =>
      at % 2 ? 'discord' : 'telegram',
    );
    traders.push(...(await Promise.all(batch.map(deployment.trader))));
  }

  const tickets: Placed[] = [];
  const unserved = traders.entries();
  async function serve() {
    for (const [index, trader] of unserved) {
      for (const [number, turn] of turns.filter((_, at) => at % needed === index).entries()) {
        const ticket = newTicket(trader, number, turn.extras);
        await ask(trader, ticket, inTime);
        if (!inTime()) return;
        inflict(turn);
        if (tickets.push({ ...ticket, by: trader.id }) % 200 === 0)
          console.log(`${tickets.length} confirmations after ${seconds()} s`);
        const giveUpAt = performance.now() + PATIENCE;
        await confirm(trader, ticket, turn.taps, () => performance.now() < giveUpAt);
      }
    }
  }
  await Promise.all(Array.from({ length: TRADERS_AT_ONCE }, serve));
  return tickets;
}

/** Prints the result, and gives whether the promise was kept. */
function judge(tickets: Placed[], crashes: string[]) {
  const broken = { doubled: 0, lost: 0, misreported: 0 };
  let printed = 0;
  for (const ticket of tickets) {
    const faults = new Set([...ticket.faults(), ...(ticket.hasReceipt() ? [] : ['lost'])]);
    for (const fault of faults) broken[fault]++;
    if (faults.size > 0 && printed++ < 10)
      console.log(`${[...faults]}: ${ticket.by} ${ticket.line}\n${ticket.evidence()}`);
  }
  for (const output of crashes) console.log(`An instance exited by itself:\n${output.slice(-2000)}`);

  const showing = (words: string) => tickets.filter(({ shown }) => shown()?.text.includes(words)).length;
  const receipts = {
    filled: showing('Filled'),
    'of them unprotected': showing('UNPROTECTED'),
    'not placed': showing('Not placed'),
  };
  console.log(`Receipts: ${tally(receipts)}`);
  console.log(`${tickets.length} of ${count} confirmations, seed ${seed}, ${seconds()} s: ${tally(broken)}`);
  return tickets.length === count && printed === 0 && crashes.length === 0;
}

execFileSync(process.execPath, ['scripts/build.js', '--if-stale'], { stdio: 'inherit' });
const folder = mkdtempSync(join(tmpdir(), 'outcry-chaos-'));
const server = await startOwnPostgres(folder);
let deployment: Deployment | undefined;
try {
  deployment = await deploy({ cli: resolve('dist/cli.js'), cwd: folder, databaseUrl: server.url, instances: 2 });
  const havoc = createHavoc(deployment, server);
  const tickets = await tradeAll(deployment, havoc.inflict).finally(havoc.end);
  console.log(`Faults: ${tally(havoc.inflicted)}`);

  const healed = seconds();
  let waiting = tickets;
  await poll(() => {
    waiting = waiting.filter(({ hasReceipt }) => !hasReceipt());
    return waiting.length === 0;
  }, PATIENCE);
  if (waiting.length === 0) console.log(`The last receipt came ${seconds() - healed} s after the last fault ended`);
  // Longer than a signature or a worker's lease lasts, so that a late second order or a stale edit would show.
  await sleep(30_000);
  process.exitCode = judge(tickets, deployment.crashes()) ? 0 : 1;
} finally {
  await deployment?.close();
  await server.stop();
  rmSync(folder, { recursive: true, force: true });
}
