import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import postgres from 'postgres';
import { generatePrivateKey } from 'viem/accounts';
import { migrate } from '../../src/db/migrate.ts';
import { createVault } from '../../src/keys/vault.ts';
import { freePort } from '../../src/lib/free-port.ts';
import { randomId } from '../../src/lib/random.ts';
import { startTelegram } from './telegram.ts';
import { startVenue } from './venue.ts';

export type Stage = ReturnType<typeof createStage>;

const ENCRYPTION_KEY = 'be'.repeat(32);
export const CRON_SECRET = 'a-cron-secret-for-benchmarks';

/** What one benchmark starts. `close` ends it all, newest first. */
export function createStage(options: { folder: string; serverUrl: string; quick: boolean; profile?: string }) {
  const { folder, serverUrl, quick, profile } = options;
  const endings: (() => unknown)[] = [];
  const programs = {
    server: [resolve('dist/cli.js'), 'start'],
    // It has no tick of its own, so all that it does can be put down to a request.
    function: [resolve('bench/rig/launch.js'), join(folder, 'vercel', 'functions', 'index.func', 'index.mjs')],
    baseline: [resolve('bench/baseline.js')],
  };

  function own<T extends { close(): unknown }>(thing: T): T {
    endings.push(() => thing.close());
    return thing;
  }

  /** A migrated database, in which the Telegram users 1 to `traders` each have a Hyperliquid key. */
  async function database(traders = 0) {
    const name = `bench_${randomId()}`;
    const admin = postgres(serverUrl, { max: 1 });
    await admin`create database ${admin(name)}`;
    endings.push(() => admin`drop database ${admin(name)} with (force)`.finally(() => admin.end()));
    const url = new URL(`/${name}`, serverUrl).href;
    await migrate(url);
    const sql = postgres(url, { max: 1, onnotice: () => {} });
    endings.push(() => sql.end());
    await addTraders(sql, traders);
    return { url, sql };
  }

  async function fakes(delays: { venue?: number; chat?: number } = {}) {
    const [venue, telegram] = [own(await startVenue(delays.venue)), own(await startTelegram(delays.chat))];
    const env = {
      ...telegram.env,
      ENCRYPTION_KEY,
      CRON_SECRET,
      PUBLIC_URL: 'http://127.0.0.1',
      PAPER_PRICES: 'simulated',
      VENUES: 'hyperliquid',
      HYPERLIQUID_API_URL: venue.url,
      HYPERLIQUID_WEIGHT_PER_MINUTE: '10000000',
    };
    return { venue, telegram, env };
  }

  /** Resolves once it serves. Its warnings and errors are passed on. */
  async function start(program: keyof typeof programs, env: Record<string, string>) {
    const port = await freePort();
    const flags = profile ? ['--cpu-prof', `--cpu-prof-dir=${resolve(profile)}`] : [];
    const startedAt = performance.now();
    const child = spawn(process.execPath, [...flags, ...programs[program]], {
      cwd: folder,
      env: { ...env, PORT: String(port) },
    });
    const ended = once(child, 'close');
    const running = own({ port, startedAt, pid: child.pid, close: () => child.kill() && ended });
    await new Promise((ready, failed) => {
      for (const stream of [child.stdout, child.stderr]) {
        stream.setEncoding('utf8').on('data', (text) => {
          if (/listening|Outcry is running/.test(text)) ready(undefined);
          else if (!text.includes('"level":"info"')) process.stderr.write(text);
        });
      }
      ended.then(() => failed(new Error(`The ${program} did not start.`)));
    });
    return running;
  }

  async function close() {
    for (const end of endings.splice(0).reverse()) await end();
  }

  return { folder, quick, own, database, fakes, start, close };
}

async function addTraders(sql: postgres.Sql, count: number) {
  const vault = createVault([ENCRYPTION_KEY]);
  const traders = Array.from({ length: count }, (_, index) => {
    const userId = `telegram:${index + 1}`;
    const sealed = vault.seal(generatePrivateKey(), {
      userId,
      venue: 'hyperliquid',
      network: 'testnet',
      purpose: 'secret',
    });
    return { id: userId, owner: `0x${String(index + 1).padStart(40, '0')}`, sealed };
  });
  await sql`
    with seed as (
      select * from jsonb_to_recordset(${sql.json(traders)}) as seed (id text, owner text, sealed text)
    ), people as (
      insert into users (id, name, client_language, default_venue, rate_count, rate_since, created_at)
      select id, 'Trader', 'en', 'hyperliquid', 0, now(), now() from seed
    )
    insert into keys (id, user_id, venue, network, status, owner, signer, profile, powers, sealed_secret, created_at,
      max_order, max_day, max_leverage)
    select id, id, 'hyperliquid', 'testnet', 'active', owner, owner, '{}', '{"can":[],"cannot":[]}', sealed, now(),
      5000, 25000, 20
    from seed`;
}
