import { bad, Refusal, readContent } from './content.ts';
import { BOT, type Room, type State, type Stored, wireChat, wireMessage, wireUser } from './state.ts';

const EPHEMERAL_WINDOW = 15_000;
const PRESS_LIFETIME = 150_000;
const DELETE_WINDOW = 48 * 3600;

/** The methods that act inside a chat. */
export function messageMethods(state: State) {
  function enter(id): Room {
    const room = state.rooms.get(Number(id));
    if (!room && id > 0) throw new Refusal(403, "Forbidden: bot can't initiate conversation with a user");
    if (!room) throw bad('chat not found');
    if (room.movedTo) {
      const reason = 'Bad Request: group chat was upgraded to a supergroup chat';
      throw new Refusal(400, reason, { migrate_to_chat_id: room.movedTo });
    }
    if (room.closed) throw new Refusal(403, `Forbidden: ${room.closed}`);
    return room;
  }

  function receiverOf(room: Room, { ephemeral_message_parameters: ephemeral, reply_parameters: reply }) {
    if (!state.knowsEphemeral) return undefined;
    if (!ephemeral && reply?.ephemeral_message_id) throw bad('a reply to an ephemeral message must be ephemeral');
    if (!ephemeral) return undefined;
    if (!room.type.endsWith('group')) throw bad('ephemeral messages can be sent only to groups');
    const written = state.written.get(reply?.ephemeral_message_id);
    const cited = state.presses.get(ephemeral.callback_query_id) ?? (written?.ephemeral ? written : undefined);
    const invited =
      cited?.chat === room.id &&
      cited.user === ephemeral.receiver_user_id &&
      state.clock() - cited.at <= EPHEMERAL_WINDOW;
    if (!invited && !room.admins.has(BOT.id)) throw bad('not enough rights to send an ephemeral message');
    return ephemeral.receiver_user_id;
  }

  function post(params, content) {
    const room = enter(params.chat_id);
    const { message_thread_id: thread, reply_parameters: reply } = params;
    if (thread !== undefined && !room.topics.has(thread)) throw bad('message thread not found');
    const quoted = state.written.get(reply?.message_id);
    if (reply && 'message_id' in reply && (!quoted || quoted.deleted) && !reply.allow_sending_without_reply) {
      throw bad('message to be replied not found');
    }
    const receiver = receiverOf(room, params);
    const message = { ...content, chat: room.id, id: state.nextId(), date: state.seconds(), thread, receiver };
    state.messages.push(message);
    return wireMessage(state, message);
  }

  function find(params, verb = 'edit'): Stored {
    const room = enter(params.chat_id);
    const id = params.receiver_user_id ? params.ephemeral_message_id : params.message_id;
    const found = state.messages.find(
      (m) => m.chat === room.id && m.id === id && m.receiver === params.receiver_user_id,
    );
    if (!found) throw bad(`message to ${verb} not found`);
    return found;
  }

  function remove(message: Stored) {
    state.messages.splice(state.messages.indexOf(message), 1);
    return true;
  }

  function change(message: Stored, content) {
    const same = ['source', 'keyboard'].every(
      (part) => JSON.stringify(message[part]) === JSON.stringify(content[part]),
    );
    if (same && message.attachment === content.attachment) throw bad('message is not modified');
    remove(message);
    state.messages.push(Object.assign(message, content));
    return message.receiver ? true : wireMessage(state, message);
  }

  function upload(kind, reference, files) {
    const file = files.get(reference);
    if (!file) throw bad('wrong file identifier/HTTP URL specified');
    if (file.bytes.length === 0) throw bad('file must be non-empty');
    return { kind, ...file };
  }

  const sendMedia = (kind) => (params, files) =>
    post(params, readContent(params.caption, params, upload(kind, params[kind], files)));

  function editText(params) {
    const message = find(params);
    if (message.attachment) throw bad('there is no text in the message to edit');
    return change(message, readContent(params.text, params));
  }

  function editMedia({ media, ...params }, files) {
    const format = { parse_mode: media.parse_mode, reply_markup: params.reply_markup };
    return change(find(params), readContent(media.caption, format, upload(media.type, media.media, files)));
  }

  return {
    sendMessage: (params) => post(params, readContent(params.text, params)),
    sendPhoto: sendMedia('photo'),
    sendDocument: sendMedia('document'),
    editMessageText: editText,
    editEphemeralMessageText: editText,
    editMessageMedia: editMedia,
    editEphemeralMessageMedia: editMedia,
    deleteEphemeralMessage: (params) => remove(find(params, 'delete')),

    editMessageReplyMarkup(params) {
      const message = find(params);
      const { keyboard } = readContent('.', params);
      return change(message, { ...message, keyboard });
    },

    deleteMessage(params) {
      const room = enter(params.chat_id);
      const written = state.written.get(params.message_id);
      if (written?.chat !== room.id || written.deleted) {
        const message = find(params, 'delete');
        if (state.seconds() - message.date > DELETE_WINDOW) throw bad("message can't be deleted");
        return remove(message);
      }
      if (room.type !== 'private' && !room.admins.has(BOT.id)) throw bad("message can't be deleted");
      written.deleted = true;
      return true;
    },

    answerCallbackQuery({ callback_query_id, text, url }) {
      const press = state.presses.get(callback_query_id);
      if (!press || press.answer || state.clock() - press.at > PRESS_LIFETIME) {
        throw bad('query is too old and response timeout expired or query ID is invalid');
      }
      if (text?.length > 200) throw bad('MESSAGE_TOO_LONG');
      if (url && !url.startsWith(`https://t.me/${BOT.username}?start=`)) throw bad('URL_INVALID');
      press.answer = { text, url };
      return true;
    },

    answerInlineQuery({ inline_query_id, results }) {
      const query = state.inlineQueries.get(inline_query_id);
      if (!query || query.answer) throw bad('query is too old and response timeout expired or query ID is invalid');
      const contents = results.map(({ input_message_content: content }) => readContent(content.message_text, content));
      query.answer = { texts: contents.map(({ text }) => text) };
      return true;
    },

    getChat({ chat_id }) {
      const named = [...state.rooms.values()].find(({ username }) => `@${username}` === String(chat_id).toLowerCase());
      return wireChat(state, enter(named?.id ?? chat_id).id);
    },

    getChatMember({ chat_id, user_id }) {
      const user = wireUser(user_id);
      if (enter(chat_id).gone.has(user_id)) return { status: 'left', user };
      if (!enter(chat_id).admins.has(user_id)) return { status: 'member', user };
      const rights = `be_edited manage_chat delete_messages manage_video_chats restrict_members promote_members
        change_info invite_users post_stories edit_stories delete_stories`.split(/\s+/);
      const granted = Object.fromEntries(rights.map((right) => [`can_${right}`, true]));
      return { status: 'administrator', user, is_anonymous: false, ...granted };
    },
  };
}
