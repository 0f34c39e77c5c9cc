import { checkCommands, checkMessage, demand, type MessageBody, pingsOf, sized } from './rules.ts';
import {
  ApiError,
  type Channel,
  directChannel,
  EPHEMERAL,
  type File,
  type Interaction,
  SILENT,
  type State,
  type Stored,
} from './state.ts';

const LOADING = 1 << 7;
const MINUTE = 60_000;
const EVERYBODY = ['users', 'roles', 'everyone'];

export interface Call {
  method: string;
  path: string;
  // biome-ignore lint/suspicious/noExplicitAny: whatever JSON was sent, which each route then checks
  body: any;
  file?: File;
}

/** Applies the first response, whether it came as the HTTP answer or through the callback. */
export function acknowledge(state: State, interaction: Interaction, response: NonNullable<Interaction['response']>) {
  if (interaction.response) throw new ApiError(400, 40060, 'Interaction has already been acknowledged.');
  const allowed = { 2: [5], 3: [5, 6], 4: [8] }[interaction.type];
  demand(allowed?.includes(response.type), `response ${response.type} to interaction ${interaction.type}`);
  const { flags = 0, choices } = response.data ?? {};
  demand(flags === 0 || (flags === EPHEMERAL && response.type === 5), 'flags of a deferral');
  sized(choices, 0, 25, 'choices');
  for (const text of choices?.flatMap(({ name, value }) => [name, value]) ?? []) sized(text, 1, 100, 'a choice');

  interaction.response = response;
  if (response.type === 5) interaction.original = { ...blank(state, interaction, flags), loading: true };
}

function blank(state: State, where: { channel: Channel } & Partial<Interaction>, asked: number): Stored {
  const flags = where.forcedEphemeral ? asked | EPHEMERAL : asked;
  const owner = flags & EPHEMERAL ? where.user : undefined;
  return { id: state.nextId(), channel: where.channel, flags, owner, content: '', embeds: [], components: [] };
}

/** What the body does not name stays as it was. */
function write(state: State, message: Stored, { body, file }: Call, pingedByDefault: string[]) {
  const { content, embeds, components, attachments, allowed_mentions }: MessageBody = body;
  demand(!attachments?.length || attachments[0]?.filename === file?.name, 'an attachment names no upload');
  const next = {
    ...message,
    loading: false,
    content: content ?? message.content,
    embeds: embeds ?? message.embeds,
    components: (components as Stored['components']) ?? message.components,
    file: file ?? (attachments ? undefined : message.file),
  };
  checkMessage(next);
  state.messages.delete(message);
  state.messages.add(Object.assign(message, next));
  state.pings.push(...pingsOf(message.content, allowed_mentions, pingedByDefault));
  return { id: message.id, channel_id: message.channel.id, flags: message.flags };
}

function answered(state: State, application: string, token: string) {
  const interaction = state.interactions.get(token);
  if (application !== state.application.id || !interaction?.response) throw new ApiError(404, 10015, 'Unknown Webhook');
  if (state.clock() - interaction.at >= 15 * MINUTE) throw new ApiError(401, 50027, 'Invalid Webhook Token');
  return interaction;
}

function originalMessage(state: State, call: Call, application: string, token: string) {
  const { original } = answered(state, application, token);
  if (!original || !(original.loading || state.messages.has(original))) {
    throw new ApiError(404, 10008, 'Unknown Message');
  }
  if (call.method === 'GET') return { id: original.id, flags: original.flags | (original.loading ? LOADING : 0) };
  demand(!((call.body.flags ?? 0) & EPHEMERAL), 'an edit cannot make a message ephemeral');
  return write(state, original, call, EVERYBODY);
}

function followUp(state: State, call: Call, application: string, token: string) {
  const interaction = answered(state, application, token);
  const flags = call.body.flags ?? 0;
  demand((flags & ~(EPHEMERAL | SILENT)) === 0, 'flags of a follow-up');
  if (interaction.original?.loading) return write(state, interaction.original, call, ['users']);
  const toast = interaction.type === 3 && Boolean(flags & EPHEMERAL) && !call.body.embeds?.length;
  return write(state, { ...blank(state, interaction, flags), toast }, call, ['users']);
}

function post(state: State, call: Call, id: string) {
  const channel = state.channels.get(id);
  if (!channel) throw new ApiError(404, 10003, 'Unknown Channel');
  if (channel.guild ? state.guildsWithoutBot.has(channel.guild) : !channel.recipient) {
    throw new ApiError(403, 50001, 'Missing Access');
  }
  if (state.closedDms.has(channel.recipient ?? '')) throw new ApiError(403, 50007, 'Cannot send messages to this user');
  const { nonce, enforce_nonce, flags = 0 } = call.body;
  demand((flags & ~SILENT) === 0, 'flags of a channel message');
  sized(nonce, 0, 25, 'nonce');

  const earlier = enforce_nonce && state.nonces.get(nonce);
  if (earlier && state.clock() - earlier.at < 3 * MINUTE) return { id: earlier.message.id };
  const message = blank(state, { channel }, flags);
  const result = write(state, message, call, EVERYBODY);
  if (nonce) state.nonces.set(nonce, { at: state.clock(), message });
  return result;
}

function callback(state: State, call: Call, id: string, token: string) {
  const interaction = state.interactions.get(token);
  if (interaction?.id !== id || state.clock() - interaction.at > 3000) {
    throw new ApiError(404, 10062, 'Unknown interaction');
  }
  acknowledge(state, interaction, call.body);
}

function commands(state: State, call: Call, application: string) {
  if (application !== state.application.id) throw new ApiError(403, 50001, 'Missing Access');
  if (call.method === 'PUT') {
    checkCommands(call.body, Object.keys(state.application.integration_types_config));
    state.commands = call.body;
  }
  return state.commands;
}

/** An endpoint is taken only if it answers a signed ping and refuses a forged one. */
async function editApplication(state: State, { body }: Call) {
  const url = body.interactions_endpoint_url;
  const ping = state.signed('{"type":1}', url);
  const forged = new Request(url, { method: 'POST', headers: ping.headers, body: '{"type": 1}' });
  const [pong, refusal] = [await state.endpoint?.(ping), await state.endpoint?.(forged)];
  const verified = pong?.ok && (await pong.json()).type === 1 && refusal?.status === 401;
  demand(verified, 'the interactions endpoint url could not be verified');
  return Object.assign(state.application, { interactions_endpoint_url: url });
}

function openDm(state: State, { body }: Call) {
  demand(/^\d+$/.test(body.recipient_id), 'recipient_id is not a snowflake');
  return { id: directChannel(state, body.recipient_id).id, type: 1 };
}

const ROUTES: [RegExp, (state: State, call: Call, first: string, second: string) => unknown][] = [
  [/^POST \/interactions\/(\d+)\/([^/]+)\/callback$/, callback],
  [/^(?:GET|PATCH) \/webhooks\/(\d+)\/([^/]+)\/messages\/@original$/, originalMessage],
  [/^POST \/webhooks\/(\d+)\/([^/]+)$/, followUp],
  [/^POST \/channels\/(\d+)\/messages$/, post],
  [/^POST \/users\/@me\/channels$/, openDm],
  [/^(?:GET|PUT) \/applications\/(\d+)\/commands$/, commands],
  [/^GET \/applications\/@me$/, (state) => state.application],
  [/^PATCH \/applications\/@me$/, editApplication],
];

export function route(state: State, call: Call) {
  for (const [pattern, handle] of ROUTES) {
    const match = pattern.exec(`${call.method} ${call.path}`);
    if (match) return handle(state, call, match[1] ?? '', match[2] ?? '');
  }
  throw new ApiError(404, 0, '404: Not Found');
}
