import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Figure, median, ms, whole } from '../rig/figure.ts';
import { cpuMilliseconds, residentMegabytes } from '../rig/machine.ts';
import type { Stage } from '../rig/stage.ts';

const TRADERS = 400;
/** Orders a second. A little over the target, so that reaching it is no matter of rounding. */
const OFFERED = 105;
const MOST_AT_ONCE = 40;
const DOUBLE_TAP_EVERY = 20;

/** Each order is the whole of it: the command, its card, Confirm and the receipt, beside the server's own tick. */
export async function sustained(stage: Stage): Promise<Figure[]> {
  const { venue, telegram, env } = await stage.fakes();
  const { url, sql } = await stage.database(TRADERS);
  const { port, pid } = await stage.start('server', { ...env, DATABASE_URL: url });
  const postmaster = Number.parseInt(readFileSync(join(stage.folder, 'postgres', 'postmaster.pid'), 'utf8'), 10);
  const idle = Array.from({ length: TRADERS }, (_, index) => telegram.person(port, index + 1));
  let confirmed = 0;

  /** Gives the orders that got their receipt, and the seconds that they took. */
  async function trade(seconds: number) {
    const [started, before] = [performance.now(), confirmed];
    let next = 0;
    async function work() {
      while (next < seconds * OFFERED && performance.now() - started < seconds * 1000) {
        const turn = next++;
        await sleep(Math.max(0, started + (turn * 1000) / OFFERED - performance.now()));
        const trader = idle.shift();
        await trader.confirm(await trader.say('/buy BTC $100'), turn % DOUBLE_TAP_EVERY === 0 ? 2 : 1);
        confirmed++;
        idle.push(trader);
      }
    }
    await Promise.all(Array.from({ length: MOST_AT_ONCE }, work));
    return { orders: confirmed - before, elapsed: (performance.now() - started) / 1000 };
  }

  await trade(5);
  const seconds = stage.quick ? 10 : 300;
  const memory: number[] = [];
  const sampling = setInterval(() => memory.push(residentMegabytes(pid)), 500);
  const [botBefore, postgresBefore] = [pid, postmaster].map(cpuMilliseconds);
  const { orders, elapsed } = await trade(seconds).finally(() => clearInterval(sampling));
  const [bot, postgres] = [cpuMilliseconds(pid) - botBefore, cpuMilliseconds(postmaster) - postgresBefore];

  const [{ done }] = await sql`select count(*)::int as done from orders where state = 'done'`;
  const doubled = Math.max(venue.orders - confirmed, venue.orders - venue.clientIds.size);
  const lost = confirmed - Math.min(venue.clientIds.size, done);
  const fifth = (index: number) => median(memory.slice((memory.length * index) / 5, (memory.length * (index + 1)) / 5));
  const [early, late, peak] = [fifth(1), fifth(4), Math.max(...memory)];
  return [
    {
      name: `Confirmed orders on one instance for ${seconds} s, ${OFFERED} a second offered`,
      result:
        `${whole(orders / elapsed)} a second, ${doubled} doubled and ${lost} lost of ${whole(confirmed)}; ` +
        `CPU for each: bot ${ms(bot / orders)}, Postgres ${ms(postgres / orders)}`,
      target: '100 a second, none doubled or lost',
      met: orders / elapsed >= 100 && doubled === 0 && lost === 0,
    },
    {
      name: 'Resident memory meanwhile',
      result: `${whole(peak)} MB at most; ${whole(early)} MB in the second fifth, ${whole(late)} MB in the last`,
      target: 'Under 250 MB, and flat (within 10%)',
      met: peak < 250 && late < early * 1.1,
    },
  ];
}
