import postgres from 'postgres';
import type { TestContext } from 'vitest';
import { createDatabase } from '../support/postgres.ts';
import { builtCli, scratchFolder } from '../support/process.ts';
import { type Extras, newTicket, type Ticket } from '../support/tickets.ts';
import type { Platform } from '../support/world.ts';
import { deploy, PATIENCE, poll, until } from './deployment.ts';

export type Stage = Awaited<ReturnType<typeof stage>>;

export const SLOW = { concurrent: true, timeout: 3 * PATIENCE };

const GATE = 9_001;

/** A deployment for one test alone, with a linked trader. */
export async function stage(
  { expect, onTestFinished, annotate }: TestContext,
  platform: Platform,
  options: { instances?: number; databaseUrl?: string } = {},
) {
  const { instances = 1, databaseUrl = await createDatabase() } = options;
  const deployment = await deploy({ cli: await builtCli(), cwd: scratchFolder(), databaseUrl, instances });
  const sql = postgres(databaseUrl, { max: 1, onnotice: () => {} });
  onTestFinished(async () => {
    await deployment.close();
    await sql.end({ timeout: 0 });
  });
  const trader = await deployment.trader(platform);
  let tickets = 0;

  return {
    ...deployment,
    sql,
    trader,

    /** Asks for a card. */
    async quote(extras?: Extras) {
      const ticket = newTicket(trader, tickets++, extras);
      await trader.send(ticket.line);
      const card = await until('a card', ticket.shown);
      return { ...ticket, confirm: () => trader.press(card, 'Confirm') };
    },

    /** Makes the database stall on the change of a row, as a trigger's `event` and `condition` describe it. */
    async stallOn(event: string, condition: string) {
      await sql`select pg_advisory_lock(${GATE})`;
      await sql.unsafe(`
        create function stall() returns trigger language plpgsql as
          'begin perform pg_advisory_xact_lock_shared(${GATE}); return coalesce(new, old); end';
        create trigger stall before ${event} for each row when (${condition}) execute function stall()`);
      const stalled = () => sql`select pid from pg_stat_activity
        where datname = current_database() and wait_event = 'advisory'`;
      return {
        reached: () => until('the statement to stall', async () => (await stalled()).length),
        /** Lets the stalled statement commit, or undoes it. */
        async end(fate: 'commit' | 'undo') {
          for (const { pid } of fate === 'undo' ? await stalled() : []) {
            await sql`select pg_terminate_backend(${pid}, ${PATIENCE})`;
          }
          await sql`select pg_advisory_unlock(${GATE})`;
        },
      };
    },

    /** Call it at the moment of recovery. Waits until the bot has nothing left to do, and holds it to the promise. */
    async expectTrueReceipt(ticket: Ticket, standing?: 'filled' | 'notPlaced') {
      const recovered = performance.now();
      await poll(ticket.hasReceipt, PATIENCE);
      const seconds = ((performance.now() - recovered) / 1000).toFixed(1);
      const evidence = () => [ticket.evidence(), ...deployment.instances.map(({ output }) => output)].join('\n');
      expect(ticket.hasReceipt(), evidence()).toBe(true);
      await annotate(`${ticket.standing()} ${seconds} s after recovery`);

      await until('the bot to finish', async () => {
        const left = await sql`select from orders where state = 'claimed'
          union all select from pgboss.job where name like 'receipts%'`;
        return left.length === 0;
      });
      expect(ticket.faults(), evidence()).toEqual([]);
      expect(ticket.messages(), evidence()).toHaveLength(1);
      if (standing) expect(ticket.standing(), evidence()).toBe(standing);
      expect(deployment.crashes()).toEqual([]);
    },
  };
}
