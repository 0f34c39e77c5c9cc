import type {
  APIApplicationCommandAutocompleteInteraction,
  APIChatInputApplicationCommandInteraction,
  APIInteraction,
  APIInteractionResponse,
  APIMessageComponentInteraction,
  APIUser,
  InteractionType,
} from 'discord-api-types/v10';

// This file is on the way to the deferral, so it imports only types. They still check each number.
export const PING: InteractionType.Ping = 1;
export const COMMAND: InteractionType.ApplicationCommand = 2;
export const PRESS: InteractionType.MessageComponent = 3;
export const AUTOCOMPLETE: InteractionType.ApplicationCommandAutocomplete = 4;
export const EPHEMERAL = 1 << 6;

/** A slash command or a press: what is deferred first and answered later. */
export type Action = APIChatInputApplicationCommandInteraction | APIMessageComponentInteraction;
export type Autocomplete = APIApplicationCommandAutocompleteInteraction;

/** Whether it is of a kind that we register or send, and comes from somebody. */
export const isServed = (interaction: APIInteraction): interaction is Action | Autocomplete =>
  [COMMAND, PRESS, AUTOCOMPLETE].some((type) => type === interaction.type) &&
  Boolean(interaction.data && interaction.token && (interaction.member?.user ?? interaction.user));

export const userOf = (interaction: Action | Autocomplete): APIUser =>
  (interaction.member?.user ?? interaction.user) as APIUser;

/**
 * The first response fixes who sees the answer, before we know what it holds. So a command gets a private placeholder
 * (5), and a press changes nothing yet (6).
 */
export const deferral = (action: Action): APIInteractionResponse =>
  action.type === COMMAND ? { type: 5, data: { flags: EPHEMERAL } } : { type: 6 };
