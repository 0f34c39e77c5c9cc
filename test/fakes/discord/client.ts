import { randomBytes } from 'node:crypto';
import type { Client, ClientOptions, Seen } from '../../support/client.ts';
import { acknowledge } from './api.ts';
import { resolve } from './markdown.ts';
import { type Channel, directChannel, type Interaction, type State, type Stored } from './state.ts';

const MEMBER = (1n << 10n) | (1n << 11n) | (1n << 50n);
const MANAGE_GUILD = 1n << 5n;
const LOCALES: Record<string, string> = { en: 'en-US', zh: 'zh-CN' };

/** `post` must return the bot's response without waiting for its background work, which needs the deferral. */
export interface DiscordClientOptions extends ClientOptions {
  /** Only this user installed the app. `server`: `group` lacks the bot. `dm`: `group` is a DM with other people. */
  guest?: 'server' | 'dm';
  permissions?: bigint;
}

export interface DiscordClient extends Client {
  command(name: string, options?: Record<string, string>): Promise<Response>;
  /** The values suggested while `option` holds `typed`. */
  autocomplete(name: string, option: string, typed: string): Promise<string[]>;
}

const sources = new WeakMap<Seen, Stored>();

function see(message: Stored): Seen {
  const parts = message.embeds.flatMap((embed) => [
    embed.title,
    embed.description,
    ...(embed.fields ?? []).flatMap(({ name, value }) => [name, value]),
  ]);
  const seen = {
    text: [message.content, ...parts].flatMap((part) => (part ? [resolve(part)] : [])).join('\n'),
    buttons: message.components
      .flatMap((row) => row.components)
      .map((button) => ({
        label: ('label' in button && button.label) || '',
        ...('url' in button && { url: button.url }),
        ...('custom_id' in button && { data: button.custom_id }),
      })),
    public: !message.owner && !message.channel.recipient,
    ...(message.file && { attachment: message.file }),
  };
  sources.set(seen, message);
  return seen;
}

export function createClient(state: State, options: DiscordClientOptions): DiscordClient {
  const { group, guest, language = 'en', name = 'Ada', userId = state.nextId() } = options;
  const user = { id: userId, username: `user${userId}`, global_name: name, discriminator: '0', avatar: null };
  const permissions = options.permissions ?? (group?.admin ? MEMBER | MANAGE_GUILD : MEMBER);
  const direct = directChannel(state, userId);
  const here: Channel = group
    ? { id: group.channel ?? group.id.replace(/\D/g, ''), guild: guest === 'dm' ? undefined : group.id }
    : direct;
  state.channels.set(here.id, here);
  if (guest === 'server' && group) state.guildsWithoutBot.add(group.id);
  let last: string | undefined;

  function whereabouts(channel: Channel) {
    const [context, type] = channel.guild ? [0, 0] : channel.recipient ? [1, 1] : [2, 3];
    const member = { user, roles: [], joined_at: '2024-01-01T00:00:00Z', permissions: String(permissions) };
    return {
      context,
      channel_id: channel.id,
      channel: { id: channel.id, type },
      authorizing_integration_owners: guest ? { 1: userId } : { 0: channel.guild ?? '0' },
      ...(channel.guild ? { guild_id: channel.guild, guild_locale: 'en-US', member } : { user }),
    };
  }

  async function interact(type: number, data: object, pressed?: Stored) {
    const channel = pressed?.channel.recipient ? direct : (pressed?.channel ?? here);
    const interaction: Interaction = {
      id: state.nextId(),
      token: `aW50ZXJhY3Rpb24${randomBytes(24).toString('hex')}`,
      type,
      user: userId,
      channel,
      at: state.clock(),
      forcedEphemeral: guest === 'server' && !(permissions & (1n << 50n)),
      original: pressed,
    };
    state.interactions.set(interaction.token, interaction);
    last = JSON.stringify({
      id: interaction.id,
      application_id: state.application.id,
      type,
      token: interaction.token,
      version: 1,
      locale: LOCALES[language] ?? language,
      app_permissions: '562949953601536',
      entitlements: [],
      ...whereabouts(channel),
      data,
      message: pressed && { id: pressed.id, channel_id: channel.id, type: 0, flags: pressed.flags },
    });

    const response = await options.post(state.signed(last));
    if (response.status === 200) {
      const first = await response.clone().json();
      acknowledge(state, interaction, first);
    }
    return { response, interaction };
  }

  const slash = (name: string, options: object[]) => ({ id: state.nextId(), type: 1, name, options });

  async function command(name: string, values: Record<string, string> = {}) {
    const options = Object.entries(values).map(([name, value]) => ({ type: 3, name, value }));
    return (await interact(2, slash(name, options))).response;
  }

  async function forge(message: Seen, data: string) {
    const pressed = sources.get(message);
    if (!pressed) throw new Error('Press a message that came from seen().');
    return (await interact(3, { component_type: 2, custom_id: data }, pressed)).response;
  }

  const visible = () =>
    [...state.messages].filter(
      ({ channel, owner = userId }) => owner === userId && [here.id, direct.id].includes(channel.id),
    );

  return {
    id: `discord:${userId}`,
    command,
    forge,
    send(line) {
      const [, name, text] = /^\/(\S+)\s*(.*)$/s.exec(line.trim()) ?? [];
      if (!name) throw new Error(`Discord delivers only slash commands, and "${line}" is not one.`);
      return command(name.toLowerCase(), text ? { line: text } : {});
    },
    async autocomplete(name, option, typed) {
      const { interaction } = await interact(4, slash(name, [{ type: 3, name: option, value: typed, focused: true }]));
      const choices = interaction.response?.data?.choices;
      if (!choices) throw new Error('The bot did not answer the autocomplete.');
      return choices.map(({ value }) => value);
    },
    press(message, label) {
      const data = message.buttons.find((button) => button.label === label)?.data;
      if (!data) throw new Error(`No "${label}" button to press on: ${JSON.stringify(message)}`);
      return forge(message, data);
    },
    redeliver() {
      if (!last) throw new Error('Nothing has been sent yet.');
      return options.post(state.signed(last));
    },
    seen: () =>
      visible()
        .filter(({ toast }) => !toast)
        .map(see),
    toasts: () =>
      visible()
        .filter(({ toast }) => toast)
        .map(({ content }) => resolve(content)),
  };
}
