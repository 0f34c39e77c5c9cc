import { setTimeout as sleep } from 'node:timers/promises';
import postgres from 'postgres';
import type { Deployment } from '../faults/deployment.ts';
import type { startOwnPostgres } from '../faults/server.ts';
import type { Turn } from './plan.ts';

/** Inflicts planned faults on a deployment, and undoes each after its time. */
export function createHavoc(deployment: Deployment, server: Awaited<ReturnType<typeof startOwnPostgres>>) {
  const { venue, telegram, discord, instances, setChatDown } = deployment;
  const inflicted: Record<string, number> = {};
  const running: Promise<unknown>[] = [];
  const failures: unknown[] = [];
  const lanes = new Map<string, Promise<unknown>>();

  /** Faults of one part take turns, so that none undoes another. */
  function inLane(name: string, work: () => Promise<unknown>) {
    const done = (lanes.get(name) ?? Promise.resolve()).then(work);
    lanes.set(name, done);
    return done;
  }

  const outage = (lane: string, lasting: number, begin: () => unknown, end: () => unknown) =>
    inLane(lane, async () => {
      await begin();
      await sleep(lasting);
      await end();
    });

  const faults = {
    'venue answer lost': venue.failNextWrite,
    'venue slow': ({ taken, lasting }) => sleep(lasting).then(venue.holdNextWrite({ taken }).release),
    'look-ups blind': ({ count }) => venue.hideLookUps(count),
    'venue down': ({ how, lasting }) =>
      outage(
        'venue',
        lasting,
        () => venue.setDown(how),
        () => venue.setDown(false),
      ),
    'chat rate limit': ({ platform }) => (platform === 'telegram' ? telegram.flood(1) : discord.rateLimit(1)),
    'chat down': ({ platform, lasting }) =>
      outage(
        platform,
        lasting,
        () => setChatDown(platform, true),
        () => setChatDown(platform, false),
      ),
    // These three share a lane, since the bot does not start without its database.
    'kill -9': ({ instance }) => outage('host', 0, instances[instance].stop, instances[instance].start),
    'database restart': ({ mode, lasting }) => outage('host', lasting, () => server.stop(mode), server.start),
    'database connections cut': () =>
      inLane('host', async () => {
        const sql = postgres(server.url, { max: 1 });
        await sql`select pg_terminate_backend(pid) from pg_stat_activity
          where backend_type = 'client backend' and pid <> pg_backend_pid()`;
        await sql.end();
      }),
  };

  return {
    inflicted,
    inflict({ fault, delay }: Turn) {
      if (fault.kind === 'none') return;
      inflicted[fault.kind] = (inflicted[fault.kind] ?? 0) + 1;
      const done = sleep(delay).then(() => faults[fault.kind](fault));
      running.push(done.catch((error) => failures.push(error)));
    },
    /** Resolves when everything works again. */
    async end() {
      await Promise.all(running);
      await venue.heal();
      if (failures.length > 0) throw new AggregateError(failures, 'A fault could not be inflicted or undone.');
    },
  };
}
