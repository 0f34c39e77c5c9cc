import { expect, onTestFinished, vi } from 'vitest';
import { freePort } from '../../src/lib/free-port.ts';
import { startDiscord } from '../fakes/discord/index.ts';
import { startFakeHyperliquid } from '../fakes/hyperliquid/index.ts';
import { startTelegram } from '../fakes/telegram/index.ts';
import type { Client, Seen } from './client.ts';
import { createDatabase } from './postgres.ts';
import { completeLink, newWallet } from './wallet.ts';

/** The settings and surroundings of a bot that runs as a process, for one test. Add `discord.env` to turn Discord on. */
export async function createDeployment(database?: 'template0') {
  const [telegram, discord, venue] = await Promise.all([startTelegram(), startDiscord(), startFakeHyperliquid()]);
  const port = await freePort();
  onTestFinished(async () => void (await Promise.all([telegram.close(), discord.close(), venue.close()])));
  const url = `http://127.0.0.1:${port}`;
  const env = {
    ...telegram.env,
    DATABASE_URL: await createDatabase(database),
    ENCRYPTION_KEY: '5e'.repeat(32),
    CRON_SECRET: 'cron-secret-for-tests',
    PORT: String(port),
    PUBLIC_URL: url,
    VENUES: 'hyperliquid',
    HYPERLIQUID_API_URL: venue.url,
  };

  /** Delivers a webhook to the process, whatever origin the request names. */
  async function post(request: Request) {
    const { method, headers } = request;
    return fetch(url + new URL(request.url).pathname, { method, headers, body: await request.text() });
  }

  /** Links a funded wallet, by the calls that the link page makes. */
  async function connectWallet(user: Client) {
    const wallet = newWallet();
    venue.fund(wallet.address);
    await user.send('/connect hyperliquid');
    const link = await vi.waitFor(() => /\/link\/[\w-]+/.exec(JSON.stringify(user.seen()))[0], { timeout: 10_000 });
    expect((await completeLink(post, url + link, wallet)).status).toBe(200);
  }

  return { telegram, discord, venue, url, env, post, connectWallet };
}

/** Waits for a message with these words, or with a button of this label. */
export const sees = (user: Client, words: string): Promise<Seen> =>
  vi.waitFor(
    () => {
      const all = user.seen();
      const seen = all.findLast(
        ({ text, buttons }) => text.includes(words) || buttons.some(({ label }) => label === words),
      );
      if (!seen) throw new Error(`Never saw "${words}" in:\n${all.map(({ text }) => text).join('\n\n')}`);
      return seen;
    },
    { timeout: 15_000 },
  );
