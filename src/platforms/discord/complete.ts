import { setTimeout as sleep } from 'node:timers/promises';
import type { APIApplicationCommandAutocompleteResponse } from 'discord-api-types/v10';
import { SECOND } from '../../lib/time.ts';
import type { Host } from '../host.ts';
import { type Autocomplete, userOf } from './interaction.ts';

/** Autocomplete cannot be deferred. This leaves a third of Discord's three seconds for a cold start and the network. */
const PATIENCE = 2 * SECOND;

/** Suggestions for the focused option, or none when they fail or come late. */
export async function complete(
  host: Host,
  interaction: Autocomplete,
): Promise<APIApplicationCommandAutocompleteResponse> {
  const search = suggest(host, interaction).catch((err: unknown): string[] => {
    host.log.warn({ err }, 'Discord autocomplete failed');
    return [];
  });
  // A late search still fills the caches for the next keystroke.
  host.background(search);

  const values = await Promise.race([search, sleep<string[]>(PATIENCE, [], { ref: false })]);
  const choices = values
    .filter((value) => value.length > 0 && value.length <= 100)
    .slice(0, 25)
    .map((value) => ({ name: value, value }));
  return { type: 8, data: { choices } };
}

async function suggest(host: Host, interaction: Autocomplete): Promise<string[]> {
  const option = interaction.data.options.find((option) => 'focused' in option && option.focused);
  if (!option || !('value' in option)) return [];
  const chat = await host.chat();
  return chat.complete(`discord:${userOf(interaction).id}`, interaction.data.name, option.name, String(option.value));
}
