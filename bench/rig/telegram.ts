import { EventEmitter, once } from 'node:events';
import { call, serveJson } from './http.ts';

const SECRET = 'a-webhook-secret-for-benchmarks';
const PATIENCE = 30_000;

/** For the whole run, since a bot drops an update whose id it has seen. */
let lastId = 0;

/** The Bot API at almost no cost, and the private chats of people who type and press. */
export async function startTelegram(delay = 0) {
  const chats = new EventEmitter().setMaxListeners(0);
  const seen = { calls: 0 };

  const messageIn = (id: number, fields) => ({
    message_id: ++lastId,
    date: Math.floor(Date.now() / 1000),
    chat: { id, type: 'private' },
    ...fields,
  });

  const server = await serveJson((path, { chat_id, text, reply_markup }) => {
    seen.calls++;
    if (!chat_id) return '{"ok":true,"result":true}';
    const message = messageIn(chat_id, { text, reply_markup });
    chats.emit(`${path.split('/').at(-1)} ${chat_id}`, message, performance.now());
    return JSON.stringify({ ok: true, result: message });
  }, delay);

  /** Posts an update, and waits both for the webhook's answer and for the bot to call `method` on that chat. */
  async function exchange(port: number, id: number, method: string, updates: object[]) {
    const bodies = updates.map((update) => JSON.stringify({ update_id: ++lastId, ...update }));
    const gaveUp = new AbortController();
    const timer = setTimeout(() => gaveUp.abort(`No ${method} came for chat ${id}.`), PATIENCE);
    const shown = once(chats, `${method} ${id}`, gaveUp);
    const postedAt = performance.now();
    const posts = bodies.map((body) =>
      call(port, '/api/telegram', { 'x-telegram-bot-api-secret-token': SECRET }, body),
    );
    const [[message, shownAt]] = await Promise.all([shown, ...posts]).finally(() => clearTimeout(timer));
    return { message, postedAt, shownAt };
  }

  function person(port: number, id: number) {
    const from = { id, is_bot: false, first_name: 'Trader', language_code: 'en' };
    return {
      say(text: string) {
        const entities = [{ type: 'bot_command', offset: 0, length: text.split(' ')[0].length }];
        return exchange(port, id, 'sendMessage', [{ message: messageIn(id, { from, text, entities }) }]);
      },
      /** Presses Confirm, `taps` times at once, and waits for the receipt. */
      async confirm({ message }, taps = 1) {
        const button = message.reply_markup?.inline_keyboard.flat().find(({ text }) => text.includes('Confirm'));
        if (!button) throw new Error(`No Confirm under: ${message.text}`);
        const presses = Array.from({ length: taps }, () => ({
          callback_query: { id: String(++lastId), from, message, chat_instance: '1', data: button.callback_data },
        }));
        const receipt = await exchange(port, id, 'editMessageText', presses);
        if (!receipt.message.text.includes('Filled')) throw new Error(`Not filled: ${receipt.message.text}`);
        return receipt;
      },
    };
  }

  const env = {
    TELEGRAM_BOT_TOKEN: `1234567:${'b'.repeat(35)}`,
    TELEGRAM_WEBHOOK_SECRET: SECRET,
    TELEGRAM_API_URL: server.url,
  };
  return Object.assign(seen, server, { env, person });
}
