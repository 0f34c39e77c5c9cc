import { pino } from 'pino';
import { afterEach, beforeEach, expect } from 'vitest';
import type { Message } from '../../../src/cards/card.ts';
import type { MenuEntry } from '../../../src/chat/request.ts';
import { createMessenger } from '../../../src/platforms/telegram/messenger.ts';
import { createWebhook } from '../../../src/platforms/telegram/webhook.ts';
import { startTelegram } from '../../fakes/telegram/index.ts';

export const GROUP = { id: '-1001234567890' };
export const PICTURE = { kind: 'image', name: 'chart.png', bytes: new Uint8Array([137, 80, 13, 10, 0, 255]) } as const;

const entry = (name, access, hidden): MenuEntry => ({
  name,
  access,
  private: hidden,
  options: [],
  description: { en: `${name} en`, zh: `${name} 中文`, ja: `${name} 日本語`, ko: `${name} 한국어` },
});
export const MENU = [entry('price', 'anyone', false), entry('buy', 'trader', true), entry('group', 'admin', false)];

export const card = (title: string, rest: Partial<Message> = {}): Message => ({
  title,
  rows: [],
  items: [],
  notes: [],
  buttons: [[{ label: 'Next', data: 'r:next' }]],
  ...rest,
});

export const says = (message: Message, options = {}) => ({
  type: 'message',
  language: 'en',
  audience: 'owner',
  replace: false,
  message,
  ...options,
});

/** The platform between the fake and a bot that answers with `reply`: a value, or a function of the request. */
export async function startHarness() {
  const clock = () => harness.now;
  const telegram = await startTelegram({ clock });
  const chat = {
    async handle(request) {
      harness.requests.push(request);
      return typeof harness.reply === 'function' ? harness.reply(request) : harness.reply;
    },
    note: async (event) => void harness.events.push(event),
    flush: async () => void harness.flushes++,
    complete: async () => [],
    menu: () => MENU,
  };
  const host = {
    chat: async () => chat,
    background: (work) => void harness.work.push(work),
    log: pino({ level: 'trace' }, { write: (line) => harness.logs.push(line) }),
    clock,
  };
  const webhook = createWebhook(telegram.config, host);
  const harness = {
    telegram,
    host,
    webhook,
    messenger: createMessenger(telegram.config, clock),
    now: Date.UTC(2026, 0, 1),
    reply: says(card('Hello')) as unknown,
    requests: [],
    events: [],
    work: [],
    logs: [],
    flushes: 0,
    person: (options = {}) => telegram.client({ post: webhook, ...options }),
    methods: () => telegram.calls.map((call) => call.method),
  };
  return harness;
}

/** A fresh harness for each test, at the end of which no log line may hold the token. */
export function useHarness() {
  const current = {} as Awaited<ReturnType<typeof startHarness>>;
  let harness: typeof current;
  beforeEach(async () => {
    harness = await startHarness();
  });
  afterEach(async () => {
    await harness.telegram.close();
    expect(harness.logs.join()).not.toContain(harness.telegram.config.token.split(':')[1]);
  });
  return new Proxy(current, {
    get: (_, name) => harness[name],
    set: (_, name, value) => Reflect.set(harness, name, value),
  });
}
