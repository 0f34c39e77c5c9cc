import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from 'grammy';
import type { TelegramConfig } from '../../config/config.ts';
import { SECOND } from '../../lib/time.ts';
import type { Host, Listener } from '../host.ts';
import {
  ALLOWED_UPDATES,
  createApi,
  hostOf,
  isWrongToken,
  reasonOf,
  TelegramError,
  WRONG_TOKEN,
  WRONG_TOKEN_FIX,
} from './api.ts';
import { createReceiver } from './receive.ts';
import { Update } from './update.ts';

const POLL_SECONDS = 30;
const ATTEMPTS = 6;
/** How many of one person's updates may wait their turn. More are dropped. */
const LANE_LIMIT = 100;

const WEBHOOK_FIX =
  'To try things out, make a second bot with @BotFather. To serve the webhook from here, set PUBLIC_URL. ' +
  'To give the webhook up, open https://api.telegram.org/bot<token>/deleteWebhook and start again.';

/** grammY types its signals after a polyfill, and works with Node's own. */
type Signal = Parameters<Api['getUpdates']>[1];

/**
 * Long polling. grammY's `bot.start()` is not used: it handles one update at a time, and it deletes the webhook, so a
 * laptop with the production token would take production down.
 */
export async function listen(config: TelegramConfig, host: Host): Promise<Listener> {
  const api = createApi(config);
  await checkFreeToPoll(api);

  const stopping = new AbortController();
  const { signal } = stopping;
  const patient = createApi(config, POLL_SECONDS + 10);
  const dispatch = createDispatcher(createReceiver(config, host), host, signal);
  let offset: number | undefined;

  async function poll(): Promise<void> {
    let failures = 0;
    while (!signal.aborted) {
      try {
        const query = { offset, timeout: POLL_SECONDS, allowed_updates: ALLOWED_UPDATES };
        const updates = await patient.getUpdates(query, signal as unknown as Signal);
        // Ids start again at random after a quiet week, so an offset is used once and not kept.
        const last = updates.at(-1);
        offset = last && last.update_id + 1;
        for (const update of updates) dispatch(update);
        failures = 0;
      } catch (error) {
        if (signal.aborted) return;
        const advice = adviceFor(error);
        if (advice) host.log.error(advice);
        else host.log.warn(`${reasonOf(error)}. Polling goes on.`);
        const asked = error instanceof TelegramError && error.failure.type === 'retry' && error.failure.after;
        await pause(asked || backoff(failures++), signal);
      }
    }
  }

  const polling = poll();
  return {
    async stop() {
      stopping.abort();
      await polling;
      // Telegram forgets a batch only on the next call. If this one fails, the repeats are deduplicated.
      if (offset) await api.getUpdates({ offset, limit: 1 }).catch(() => undefined);
    },
  };
}

/** An outage is no reason not to start: the loop waits it out, and would report either fault. */
async function checkFreeToPoll(api: Api): Promise<void> {
  const webhook = await api.getWebhookInfo().catch((error: unknown) => {
    if (isWrongToken(error)) throw new Error(`${WRONG_TOKEN} ${WRONG_TOKEN_FIX}`);
  });
  if (webhook?.url) {
    throw new Error(`This Telegram bot has a webhook at ${hostOf(webhook.url)}, so it cannot poll. ${WEBHOOK_FIX}`);
  }
}

function adviceFor(error: unknown): string | undefined {
  if (isWrongToken(error)) return `${WRONG_TOKEN} ${WRONG_TOKEN_FIX}`;
  if (!(error instanceof TelegramError) || error.code !== 409) return undefined;
  return error.message.includes('webhook')
    ? `This Telegram bot now has a webhook, so polling gets nothing. ${WEBHOOK_FIX}`
    : 'Another process is polling with this TELEGRAM_BOT_TOKEN and takes some of its updates. Stop one of the two.';
}

/** Each person's messages run in order, and so do their presses. Nobody waits for anybody else. */
function createDispatcher(
  receive: (update: Update) => Promise<void>,
  host: Host,
  signal: AbortSignal,
): (raw: unknown) => void {
  const lanes = new Map<string, Update[]>();

  /** Polling has no redelivery, so what a webhook would answer with a 5xx is tried again here. */
  async function persist(update: Update): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await receive(update);
      } catch (error) {
        const last = attempt === ATTEMPTS || signal.aborted;
        const outcome = last ? 'was dropped' : 'will be tried again';
        host.log.error({ err: error, update: update.update_id }, `A Telegram update failed and ${outcome}`);
        if (last) return;
        await pause(backoff(attempt - 1), signal);
      }
    }
  }

  async function drain(name: string, lane: Update[]): Promise<void> {
    lanes.set(name, lane);
    for (let next = lane.shift(); next; next = lane.shift()) await persist(next);
    lanes.delete(name);
  }

  return (raw) => {
    const update = Update.safeParse(raw).data;
    if (!update) return host.log.warn('Ignored a Telegram update that could not be read');
    const name = laneOf(update);
    const lane = lanes.get(name);
    if (!lane) host.background(drain(name, [update]));
    else if (lane.length < LANE_LIMIT) lane.push(update);
    else host.log.warn({ lane: name }, `Dropped a Telegram update: ${LANE_LIMIT} from its sender are waiting`);
  };
}

function laneOf({ callback_query: press, message, my_chat_member: change }: Update): string {
  if (press) return `press:${press.from.id}`;
  return message ? `message:${message.from?.id}` : `chat:${change?.chat.id}`;
}

const backoff = (failures: number): number => Math.min((SECOND / 2) * 2 ** failures, 15 * SECOND);

const pause = (time: number, signal: AbortSignal): Promise<void> =>
  sleep(time, undefined, { signal }).catch(() => undefined);
