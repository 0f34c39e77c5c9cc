import { generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import type { APIActionRowComponent, APIButtonComponent, APIEmbed } from 'discord-api-types/v10';

export const EPHEMERAL = 1 << 6;
export const SILENT = 1 << 12;

export type File = { name: string; bytes: Uint8Array };

export interface Channel {
  id: string;
  guild?: string;
  /** Set for the bot's DM with this user. */
  recipient?: string;
}

export interface Stored {
  id: string;
  channel: Channel;
  flags: number;
  /** Who sees it, if it is ephemeral. */
  owner?: string;
  /** Still "thinking". */
  loading?: boolean;
  /** A few private words in answer to a press. */
  toast?: boolean;
  content: string;
  embeds: APIEmbed[];
  components: APIActionRowComponent<APIButtonComponent>[];
  file?: File;
}

export interface Interaction {
  id: string;
  token: string;
  type: number;
  user: string;
  channel: Channel;
  at: number;
  /** Only the user installed the app, and may not use it in public. */
  forcedEphemeral: boolean;
  /** The pressed message, or the one that the first response made. */
  original?: Stored;
  response?: { type: number; data?: { flags?: number; choices?: { name: string; value: string }[] } };
}

export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

export function createState(clock: () => number) {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  let lastId = 1_300_000_000_000_000_000n;
  return {
    clock,
    nextId: () => String(++lastId),
    token: `fake.bot.${randomBytes(16).toString('hex')}`,
    application: {
      id: '1100000000000000001',
      name: 'Outcry',
      verify_key: publicKey.export({ format: 'der', type: 'spki' }).subarray(-32).toString('hex'),
      interactions_endpoint_url: null as string | null,
      integration_types_config: { 0: {}, 1: {} } as Record<string, object>,
    },
    /** A request as Discord would sign it. */
    signed(body: string, url = 'https://bot.invalid/api/discord') {
      const timestamp = String(Math.floor(clock() / 1000));
      const headers = {
        'content-type': 'application/json',
        'x-signature-timestamp': timestamp,
        'x-signature-ed25519': sign(null, Buffer.from(timestamp + body), privateKey).toString('hex'),
      };
      return new Request(url, { method: 'POST', headers, body });
    },
    /** How Discord reaches an endpoint that it is asked to use. */
    endpoint: undefined as ((request: Request) => Promise<Response>) | undefined,
    commands: [] as Record<string, unknown>[],
    channels: new Map<string, Channel>(),
    /** By token. */
    interactions: new Map<string, Interaction>(),
    /** In the order of their last change. */
    messages: new Set<Stored>(),
    nonces: new Map<string, { at: number; message: Stored }>(),
    closedDms: new Set<string>(),
    guildsWithoutBot: new Set<string>(),
    /** Such as `everyone`, `role:5` or `user:7`. */
    pings: [] as string[],
  };
}

export type State = ReturnType<typeof createState>;

export function directChannel(state: State, recipient: string) {
  const channel = [...state.channels.values()].find((known) => known.recipient === recipient) ?? {
    id: state.nextId(),
    recipient,
  };
  state.channels.set(channel.id, channel);
  return channel;
}
