import { Writable } from 'node:stream';
import { pino } from 'pino';
import type { Message } from '../../../src/cards/card.ts';
import type { Chat, MenuEntry, Reply, Request } from '../../../src/chat/request.ts';
import { createMessenger } from '../../../src/platforms/discord/messenger.ts';
import { createWebhook } from '../../../src/platforms/discord/webhook.ts';
import type { DiscordClientOptions } from '../../fakes/discord/client.ts';
import { startDiscord } from '../../fakes/discord/index.ts';

const words = (en: string) => ({ en, zh: `${en} 中`, ja: `${en} 日`, ko: `${en} 한` });

export const MENU: MenuEntry[] = [
  {
    name: 'buy',
    description: words('Buy'),
    access: 'trader',
    private: true,
    options: [
      { name: 'market', description: words('Market'), completes: true },
      { name: 'amount', description: words('Amount'), completes: false },
      { name: 'price', description: words('Price'), keyword: 'at', completes: false },
    ],
  },
  { name: 'alert', description: words('Alert '.repeat(30)), access: 'admin', private: false, options: [] },
];

export const card = (parts: Partial<Message> = {}): Message => ({
  title: 'Card',
  rows: [],
  items: [],
  notes: [],
  buttons: [[{ label: 'Go', data: 'r:1' }]],
  ...parts,
});

export const says = (message: Message, audience: 'owner' | 'anyone' | 'group' = 'owner', replace = false): Reply => ({
  type: 'message',
  language: 'en',
  message,
  audience,
  replace,
});

/** The Discord platform between the fake and a bot that says what it is told to. Its log hides nothing. */
export async function startScripted() {
  const time = { now: Date.UTC(2026, 0, 1) };
  const clock = () => time.now;
  const discord = await startDiscord({ clock });
  const config = {
    applicationId: discord.env.DISCORD_APPLICATION_ID,
    publicKey: discord.env.DISCORD_PUBLIC_KEY,
    token: discord.env.DISCORD_BOT_TOKEN,
    apiUrl: discord.env.DISCORD_API_URL,
  };
  const requests: Request[] = [];
  const logs: string[] = [];
  const pending: Promise<unknown>[] = [];
  const script = { reply: says(card()), loads: 0, flushes: 0 };
  const chat: Chat = {
    async handle(request) {
      requests.push(request);
      return script.reply;
    },
    note: async () => {},
    complete: async (...asked) => asked,
    menu: () => MENU,
    async flush() {
      script.flushes++;
    },
  };
  const destination = new Writable({ write: (line, _, done) => done(void logs.push(String(line))) });
  const host = {
    clock,
    log: pino({ level: 'trace' }, destination),
    background: (work: Promise<unknown>) => void pending.push(work),
    async chat() {
      script.loads++;
      return chat;
    },
  };
  const webhook = createWebhook(config, host);
  const settle = () => Promise.all(pending.splice(0));

  return {
    ...{ time, discord, config, host, chat, script, requests, logs, webhook, settle },
    messenger: createMessenger(config, clock),
    client: (options: Partial<DiscordClientOptions> = {}) => discord.client({ post: webhook, ...options }),
    /** Does something as a user, with `reply` as the bot's answer, and waits for all that follows. */
    async turn(act: () => Promise<Response>, reply = says(card())) {
      script.reply = reply;
      const response = await act();
      await settle();
      return response;
    },
  };
}

export type Scripted = Awaited<ReturnType<typeof startScripted>>;
