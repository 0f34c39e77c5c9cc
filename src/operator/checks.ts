import type { Settings } from '../config/read.ts';
import { lastTick } from '../jobs/tick.ts';
import { countStaleSecrets } from '../keys/rotate.ts';
import { MINUTE, SECOND } from '../lib/time.ts';
import type { Finding } from '../platforms/host.ts';
import type { Services } from '../services.ts';
import { isPaused } from '../trading/pause.ts';
import { reasonOf } from './reason.ts';

const CLOCK_TOLERANCE = 5 * SECOND;
const TICK_TOLERANCE = 3 * MINUTE;
const SHORTEST_SECRET = 16;

export const good = (text: string): Finding => ({ ok: true, text });
export const bad = (text: string, fix: string): Finding => ({ ok: false, text, fix });

const ask = (url: string): Promise<Response> =>
  fetch(url, { redirect: 'manual', signal: AbortSignal.timeout(10 * SECOND) });

export function checkSettings({ network, cronSecret, telegram, allowedUsers }: Settings): Finding[] {
  const secrets = { CRON_SECRET: cronSecret, TELEGRAM_WEBHOOK_SECRET: telegram?.webhookSecret };
  return [
    good(`The settings are well formed: ${network}, open to ${allowedUsers ? 'ALLOWED_USERS only' : 'everyone'}.`),
    ...Object.entries(secrets)
      .filter(([, secret]) => secret && secret.length < SHORTEST_SECRET)
      .map(([name]) => bad(`${name} is short enough to guess.`, 'Set it to the output of `openssl rand -hex 32`.')),
  ];
}

/** `theirs` is another machine's time, just read. */
export function checkClock(source: string, theirs: number): Finding {
  const off = Math.abs(Date.now() - theirs);
  return off <= CLOCK_TOLERANCE
    ? good(`The clock agrees with ${source}.`)
    : bad(
        `The clock is ${Math.round(off / SECOND)} s off from ${source}.`,
        'Turn on time synchronisation (NTP): venues refuse orders that are signed with the wrong time.',
      );
}

/** The embedded database shares our clock, so a chat platform's `Date` header is the second opinion. */
export async function checkClockOutside(url: string): Promise<Finding[]> {
  const date = (await ask(url).catch(() => undefined))?.headers.get('date');
  return date ? [checkClock(new URL(url).host, Date.parse(date))] : [];
}

export async function checkSite(publicUrl: string): Promise<Finding> {
  const url = `${publicUrl}/api/health`;
  try {
    const { status } = await ask(url);
    if (status === 200) return good(`${publicUrl} is up.`);
    return bad(
      `${url} answers ${status}.`,
      status >= 500
        ? "Read the bot's log there: it has a bad setting, or cannot reach its database."
        : "Set PUBLIC_URL to the bot's final address, with no redirect and no login in front of it.",
    );
  } catch (error) {
    const reason = reasonOf((error as Error).cause ?? error);
    return bad(
      `${url} does not answer (${reason}).`,
      'Start or deploy the bot, and check that PUBLIC_URL leads to it.',
    );
  }
}

export async function checkTick({ db, clock }: Services): Promise<Finding> {
  const last = (await lastTick(db))?.lastAt;
  const text = last ? `The last tick was ${Math.round((clock() - last) / SECOND)} s ago.` : 'No tick has run yet.';
  return last && clock() - last <= TICK_TOLERANCE
    ? good(text)
    : bad(text, 'Run `outcry start` or `outcry worker`, or call /api/cron each minute: see docs/deploy.md.');
}

export async function checkVault(services: Services): Promise<Finding> {
  const stale = await countStaleSecrets(services);
  return stale === 0
    ? good('Every stored key is sealed under the newest encryption key.')
    : bad(
        `Values that are sealed under another encryption key: ${stale}.`,
        'Keep the old key after the new one in ENCRYPTION_KEY, and run `outcry rotate-keys`.',
      );
}

export async function checkPause({ db }: Services): Promise<Finding> {
  return (await isPaused(db))
    ? bad('New orders are paused.', 'Run `outcry resume`.')
    : good('New orders are accepted.');
}

/** Asks the venue itself, not the cache. */
export async function checkVenue({ venues }: Services, id: string): Promise<Finding> {
  try {
    const markets = await (await venues.get(id)).markets();
    return good(`${venues.name(id)} (${venues.mode(id)}) lists ${markets.length} markets.`);
  } catch (error) {
    const instead = venues.mode(id) === 'paper' ? 'set PAPER_PRICES=simulated' : `leave ${id} out of VENUES`;
    return bad(
      `${venues.name(id)} cannot be read: ${reasonOf(error)}`,
      `Check the network, and that the venue serves this region. To do without it, ${instead}.`,
    );
  }
}
