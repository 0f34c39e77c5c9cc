import postgres from 'postgres';
import { afterAll, beforeAll } from 'vitest';
import { createApp } from '../../src/app.ts';
import { readConfig } from '../../src/config/read.ts';
import { secretsOf } from '../../src/config/secrets.ts';
import { createLog } from '../../src/lib/log.ts';
import { startDiscord } from '../fakes/discord/index.ts';
import { startFakeHyperliquid } from '../fakes/hyperliquid/index.ts';
import { startTelegram } from '../fakes/telegram/index.ts';
import type { FakeVenue, StartFakeVenue } from '../fakes/venue.ts';
import type { ClientOptions } from './client.ts';
import { asPerson, linkIn } from './person.ts';
import { createDatabase } from './postgres.ts';
import { completeLink, newWallet, type Wallet } from './wallet.ts';

export const PLATFORMS = ['telegram', 'discord'] as const;
export type Platform = (typeof PLATFORMS)[number];
export type World = Awaited<ReturnType<typeof startWorld>>;
export type Person = ReturnType<World['person']>;

export interface WorldOptions {
  env?: Record<string, string | undefined>;
  /** Further venues to enable after Hyperliquid, each with its fake. */
  venues?: Record<string, StartFakeVenue>;
}

export const CRON_SECRET = 'a-cron-secret-for-tests-only';
let lastUserId = 700_000;

/** The real app on a database of its own, between fakes of both chat platforms and of the venues. */
export async function startWorld(options: WorldOptions = {}) {
  let skipped = 0;
  const clock = () => Date.now() + skipped;
  const [databaseUrl, telegram, discord, hyperliquid] = await Promise.all([
    createDatabase(),
    startTelegram({ clock }),
    startDiscord({ clock }),
    startFakeHyperliquid({ clock }),
  ]);
  const venues: Record<string, FakeVenue> = { hyperliquid };
  for (const [id, start] of Object.entries(options.venues ?? {})) venues[id] = await start({ clock });

  const env = {
    DATABASE_URL: databaseUrl,
    ENCRYPTION_KEY: '11'.repeat(32),
    PUBLIC_URL: 'https://bot.example.com',
    CRON_SECRET,
    VENUES: [...Object.keys(venues), 'paper'].join(','),
    ...Object.fromEntries(
      Object.entries(venues).flatMap(([id, { url }]) => [
        [`${id.toUpperCase().replaceAll('-', '_')}_API_URL`, url],
        [`${id.toUpperCase().replaceAll('-', '_')}_WEIGHT_PER_MINUTE`, '10000000'],
      ]),
    ),
    ...telegram.env,
    ...discord.env,
    ...options.env,
  };
  const config = readConfig(env);
  const logs: string[] = [];
  const log = createLog({
    level: 'debug',
    secrets: secretsOf(config),
    destination: { write: (line) => logs.push(line) },
  });
  const working = new Set<Promise<unknown>>();
  const background = (work: Promise<unknown>) => {
    const tracked = work.finally(() => working.delete(tracked));
    working.add(tracked);
  };
  const app = createApp(config, { log, clock, background });
  const sql = postgres(databaseUrl, { max: 2, prepare: false });

  async function idle() {
    while (working.size > 0) await Promise.all(working);
  }

  const get = (path: string, headers?: Record<string, string>) =>
    app.fetch(new Request(`${env.PUBLIC_URL}${path}`, { headers }));

  /** A new person on a platform. Pass the same `userId` for the same person in another chat. */
  function person(platform: Platform = 'telegram', who: Omit<ClientOptions, 'post'> = {}) {
    const userId = who.userId ?? String(++lastUserId);
    const client = { telegram, discord }[platform].client({ ...who, userId, post: app.fetch });
    return { ...asPerson(client, idle), userId };
  }

  /** Links a funded wallet to a venue of the sign model, through /connect and the page's two steps. */
  async function connect(
    who: ReturnType<typeof person>,
    venue = 'hyperliquid',
    wallet: Wallet = newWallet(),
    extra = {},
  ) {
    venues[venue].fund(wallet.address);
    const response = await completeLink(app.fetch, linkIn(await who.say(`/connect ${venue}`)), wallet, extra);
    if (!response.ok) throw new Error(`Linking failed: ${await response.text()}`);
    await idle();
    return wallet;
  }

  return {
    app,
    env,
    clock,
    sql,
    logs,
    telegram,
    discord,
    hyperliquid,
    venues,
    idle,
    get,
    person,
    connect,

    /** A new person with $10,000 on Hyperliquid, and what the venue has run for them. */
    async trader(platform: Platform = 'telegram', who: Omit<ClientOptions, 'post'> = {}) {
      const trader = person(platform, who);
      const wallet = await connect(trader);
      const owner = wallet.address.toLowerCase();
      return { ...trader, wallet, owner, executed: () => hyperliquid.executed.filter((each) => each.owner === owner) };
    },

    /** Moves the time of the app, the fakes and the queue forward. */
    async skip(milliseconds: number) {
      skipped += milliseconds;
      const span = `${milliseconds} milliseconds`;
      await sql`update pgboss.job set start_after = start_after - ${span}::interval, started_on = started_on - ${span}::interval`;
    },

    /** One tick through the cron route. Gives the names of the tasks that failed. */
    async tick(): Promise<string[]> {
      const response = await get('/api/cron', { authorization: `Bearer ${CRON_SECRET}` });
      await idle();
      return (await response.json()).failed;
    },

    async close() {
      await idle();
      await Promise.all([app.close(), sql.end()]);
      await Promise.all([telegram, discord, ...Object.values(venues)].map((fake) => fake.close()));
    },
  };
}

/** One world for all the tests of a file. Its fields are there once the tests run. */
export function useWorld(options?: WorldOptions): World {
  const world = {} as World;
  beforeAll(async () => void Object.assign(world, await startWorld(options)));
  afterAll(() => world.close());
  return world;
}
