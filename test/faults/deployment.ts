import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../../src/lib/free-port.ts';
import { startDiscord } from '../fakes/discord/index.ts';
import { startFakeHyperliquid } from '../fakes/hyperliquid/index.ts';
import { startTelegram } from '../fakes/telegram/index.ts';
import { linkIn } from '../support/person.ts';
import { completeLink, newWallet } from '../support/wallet.ts';

export type Deployment = Awaited<ReturnType<typeof deploy>>;
export type Trader = Awaited<ReturnType<Deployment['trader']>>;

/** Far longer than anything should take, so that a busy machine fails nothing. */
export const PATIENCE = 120_000;

/** Gives the first truthy value of `look`, or nothing once `limit` has passed. */
export async function poll<T>(look: () => T | Promise<T>, limit: number): Promise<T | undefined> {
  const end = performance.now() + limit;
  for (;;) {
    const found = await look();
    if (found) return found;
    if (performance.now() > end) return undefined;
    await sleep(100);
  }
}

export async function until<T>(what: string, look: () => T | Promise<T>) {
  const found = await poll(look, PATIENCE);
  if (!found) throw new Error(`Gave up waiting for ${what}.`);
  return found;
}

/** One `outcry start`, which can be killed and started again. */
function createInstance(cli: string, cwd: string, env: Record<string, string>) {
  let child: ChildProcess | undefined;
  let ended: Promise<unknown[]>;
  const instance = {
    /** Set while it serves. */
    port: undefined as number | undefined,
    /** The end of its log. */
    output: '',
    /** The log's end for each time that it exited unasked. */
    crashes: [] as string[],

    async start() {
      const port = await freePort();
      const started = spawn(process.execPath, [cli, 'start'], { cwd, env: { ...env, PORT: String(port) } });
      child = started;
      instance.output = '';
      for (const stream of [started.stdout, started.stderr]) {
        stream.setEncoding('utf8').on('data', (text) => {
          instance.output = (instance.output + text).slice(-20_000);
          if (text.includes('Outcry is running') && !started.killed) instance.port = port;
        });
      }
      ended = once(started, 'close').finally(() => {
        if (instance.port && !started.killed) instance.crashes.push(instance.output);
        instance.port = undefined;
      });
      await until('the bot to start', () => instance.port || started.exitCode !== null);
      if (!instance.port) throw new Error(`The bot did not start:\n${instance.output}`);
    },

    /** Gives the exit code. */
    async stop(signal: NodeJS.Signals = 'SIGKILL') {
      instance.port = undefined;
      child?.kill(signal);
      return (await ended)?.[0];
    },
  };
  return instance;
}

/** Built processes on one database, behind a round-robin balancer, between fakes of both platforms and a venue. */
export async function deploy(options: { cli: string; cwd: string; databaseUrl: string; instances: number }) {
  const [telegram, discord, venue] = await Promise.all([startTelegram(), startDiscord(), startFakeHyperliquid()]);
  const env = {
    DATABASE_URL: options.databaseUrl,
    ENCRYPTION_KEY: '11'.repeat(32),
    PUBLIC_URL: 'http://127.0.0.1',
    CRON_SECRET: 'a-cron-secret-for-tests-only',
    VENUES: 'hyperliquid',
    HYPERLIQUID_API_URL: venue.url,
    HYPERLIQUID_WEIGHT_PER_MINUTE: '10000000',
    ...telegram.env,
    ...discord.env,
  };
  const instances = Array.from({ length: options.instances }, () => createInstance(options.cli, options.cwd, env));
  let turn = 0;
  let lastUserId = 700_000;

  /** Answers 502 for an instance that dies under the request, as a balancer does. */
  async function post(request: Request) {
    const serving = instances.filter(({ port }) => port);
    if (serving.length === 0) return new Response(null, { status: 502 });
    const url = `http://127.0.0.1:${serving[turn++ % serving.length].port}${new URL(request.url).pathname}`;
    try {
      const response = await fetch(url, { method: 'POST', headers: request.headers, body: await request.text() });
      return new Response(await response.text(), { status: response.status });
    } catch {
      return new Response(null, { status: 502 });
    }
  }

  async function close() {
    await Promise.all(instances.map((instance) => instance.stop()));
    await Promise.all([telegram, discord, venue].map((fake) => fake.close()));
  }

  try {
    await Promise.all(instances.map((instance) => instance.start()));
  } catch (error) {
    await close();
    throw error;
  }

  return {
    telegram,
    discord,
    venue,
    instances,
    close,
    crashes: () => instances.flatMap(({ crashes }) => crashes),

    setChatDown(platform: 'telegram' | 'discord', down: boolean) {
      if (platform === 'discord') discord.setDown(down);
      else telegram[down ? 'down' : 'up']();
    },

    /** A new person who has linked a funded wallet through /connect and the link page's two steps. */
    async trader(platform: 'telegram' | 'discord') {
      const client = { telegram, discord }[platform].client({ userId: String(++lastUserId), post });
      const wallet = newWallet();
      const owner = wallet.address.toLowerCase();
      venue.fund(owner);
      await client.send('/connect hyperliquid');
      const offer = await until('a link', () => client.seen().find((seen) => JSON.stringify(seen).includes('/link/')));
      const linked = await completeLink(post, linkIn(offer), wallet);
      if (!linked.ok) throw new Error(`Linking failed: ${await linked.text()}`);
      return { ...client, platform, executed: () => venue.executed.filter((each) => each.owner === owner) };
    },
  };
}
