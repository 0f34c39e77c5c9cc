import type { Client, ClientOptions, Seen } from '../../support/client.ts';
import { BOT, openRoom, type State, type Stored, wireChat, wireMessage, wireTopic } from './state.ts';

export interface TelegramClient extends Client {
  /** `fields` go into the message as they are: `forward_origin`, `sender_chat`, `date`. */
  send(line: string, fields?: object): Promise<Response>;
  /** Sends a command that only the bot sees, as a client does for one that is registered `is_ephemeral`. */
  whisper(line: string): Promise<Response>;
  /** Edits an earlier message into `line`. */
  edit(line: string): Promise<Response>;
  /** Blocks or unblocks the bot, and delivers the `my_chat_member` update that says so. */
  setBlocked(blocked: boolean): Promise<Response>;
  /** Types `query` after the bot's name, and gives the text of each card on offer. */
  inline(query: string): Promise<string[] | undefined>;
  /** Delivers any update. Its id is added. */
  deliver(update: object): Promise<Response>;
}

/** Group ids are negative. A test that is written for both platforms may give a positive one. */
export const groupId = (id: string | number) => -Math.abs(Number(String(id).replace('telegram:', '')));

const sources = new WeakMap<Seen, Stored>();

export function createClient(state: State, secret: string, log: object[], options: ClientOptions): TelegramClient {
  const { group } = options;
  const id = Number(options.userId ?? 5_000_000_000 + state.nextId());
  const from = { id, is_bot: false, first_name: options.name ?? 'Ada', language_code: options.language ?? 'en' };
  const thread = group?.channel ? Number(group.channel) : undefined;
  const home = group && openRoom(state, groupId(group.id), 'supergroup');
  if (thread) home?.topics.add(thread);
  if (group?.admin) home?.admins.add(id);
  const chatId = () => (home ? (home.movedTo ?? home.id) : id);
  let last: object;

  const redeliver = () =>
    options.post(
      new Request('https://bot.example/api/telegram', {
        method: 'POST',
        headers: { 'content-type': 'application/json', 'x-telegram-bot-api-secret-token': secret },
        body: JSON.stringify(last),
      }),
    );

  function deliver(update: object) {
    last = { update_id: state.nextId(), ...update };
    log.push(last);
    return redeliver();
  }

  function write(text: string, ephemeral = false) {
    if (!home) openRoom(state, id, 'private');
    const messageId = state.nextId();
    state.written.set(messageId, { chat: chatId(), user: id, at: state.clock(), ephemeral });
    const command = /^\/\w+(@\w+)?/.exec(text)?.[0];
    return {
      ...(ephemeral
        ? { message_id: 0, ephemeral_message_id: messageId, receiver_user: BOT }
        : { message_id: messageId }),
      from,
      chat: wireChat(state, chatId()),
      date: state.seconds(),
      ...wireTopic(thread),
      text,
      ...(command && { entities: [{ type: 'bot_command', offset: 0, length: command.length }] }),
    };
  }

  function forge(seen: Seen, data: string) {
    const message = sources.get(seen);
    if (!message) throw new Error('That message did not come from seen()');
    const query = String(state.nextId());
    state.presses.set(query, { chat: message.chat, user: id, at: state.clock() });
    const chat_instance = String(message.chat);
    return deliver({ callback_query: { id: query, from, chat_instance, message: wireMessage(state, message), data } });
  }

  const canSee = (message: Stored) =>
    message.chat === id || (message.chat === chatId() && message.thread === thread && (message.receiver ?? id) === id);

  return {
    id: `telegram:${id}`,
    deliver,
    redeliver,
    forge,
    send: (line, fields) => deliver({ message: { ...write(line), ...fields } }),
    whisper: (line) => deliver({ message: write(line, true) }),
    edit: (line) => deliver({ edited_message: { ...write(line), edit_date: state.seconds() } }),

    press(seen, label) {
      const data = seen.buttons.find((button) => button.label === label)?.data;
      if (!data) throw new Error(`No button "${label}" among [${seen.buttons.map((b) => b.label)}] on:\n${seen.text}`);
      return forge(seen, data);
    },

    async inline(query) {
      const queryId = String(state.nextId());
      state.inlineQueries.set(queryId, {});
      await deliver({ inline_query: { id: queryId, from, query, offset: '' } });
      return state.inlineQueries.get(queryId)?.answer?.texts;
    },

    setBlocked(blocked) {
      openRoom(state, id, 'private').closed = blocked ? 'bot was blocked by the user' : undefined;
      const states = [
        { status: 'member', user: BOT },
        { status: 'kicked', user: BOT, until_date: 0 },
      ];
      const [old_chat_member, new_chat_member] = blocked ? states : states.reverse();
      const chat = wireChat(state, id);
      return deliver({ my_chat_member: { chat, from, date: state.seconds(), old_chat_member, new_chat_member } });
    },

    seen: () => state.messages.filter(canSee).map(view),
    toasts: () => [...state.presses.values()].flatMap(({ user, answer }) => (user === id && answer?.text) || []),
  };
}

function view(message: Stored): Seen {
  const seen = {
    text: message.text,
    buttons: message.keyboard.flat().map(({ text, callback_data, url }) => ({ label: text, data: callback_data, url })),
    public: message.chat < 0 && !message.receiver,
    attachment: message.attachment && { name: message.attachment.name, bytes: message.attachment.bytes },
  };
  sources.set(seen, message);
  return seen;
}
