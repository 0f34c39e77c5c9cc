import type { Group } from '../groups/groups.ts';
import { zoneName } from '../input/zone.ts';
import { nativeId } from '../lib/address.ts';
import { LANGUAGES } from '../lib/strings.ts';
import type { Button, Card, Row } from './card.ts';
import { type Translate, translator } from './i18n.ts';
import { inRows } from './pages.ts';

export type Question = 'language' | 'zone' | 'topic' | 'markets' | 'leverage';

const ZONES = ['UTC', 'London', 'Berlin', 'Dubai', 'Singapore', 'Shanghai', 'Seoul', 'Tokyo', 'New York'];
const CAPS = ['1x', '2x', '3x', '5x', '10x', '20x'];
const BASKETS = ['BTC', 'BTC ETH', 'BTC ETH SOL'];

const step = (label: string, text: string): Button => ({ label, run: `/group ${text}`.trim(), replace: true });
const back = (t: Translate, to = ''): Button => step(t('groups.button.back'), to);

/** Each setting in words. `here` is the topic or channel that the admin is in. */
function describe(t: Translate, group: Group, here: string | undefined): Record<Question | 'commands', string> {
  const { language, timeZone, channel, commandsOff, markets, maxLeverage } = group;
  return {
    language: language ? translator(language)('chat.lang.name') : t('groups.value.ownLanguage'),
    zone: zoneName(timeZone),
    topic: t(channel === null ? 'groups.value.notSet' : channel === here ? 'groups.value.here' : 'groups.value.other'),
    commands: commandsOff.length > 0 ? t('groups.value.off', { names: commandsOff.join(', ') }) : t('groups.value.all'),
    markets: markets?.join(', ') ?? t('groups.value.all'),
    leverage: maxLeverage ? `${maxLeverage}x` : t('groups.value.noCap'),
  };
}

export function settingsCard(t: Translate, group: Group, here: string | undefined): Card {
  const values = describe(t, group, here);
  const settings = ['language', 'zone', 'topic', 'commands', 'markets', 'leverage'] as const;
  return {
    title: [t('groups.settings.title'), group.title].filter(Boolean).join(' · '),
    rows: settings.map((setting): Row => [t(`groups.setting.${setting}`), values[setting]]),
    notes: [t('groups.settings.scope')],
    buttons: inRows(settings.map((setting) => step(t(`groups.setting.${setting}`), setting))),
  };
}

export function questionCard(t: Translate, group: Group, here: string | undefined, setting: Question): Card {
  const pick = (value: string, label = value): Button => step(label, `${setting} ${value}`);
  const choices: Record<Question, Button[]> = {
    language: [
      ...LANGUAGES.map((language) => pick(language, translator(language)('chat.lang.name'))),
      pick('auto', t('groups.value.ownLanguage')),
    ],
    zone: ZONES.map((zone) => pick(zone)),
    topic: [pick('here', t('groups.value.here')), pick('none', t('groups.value.notSet'))],
    markets: [...BASKETS.map((coins) => pick(coins)), pick('all', t('groups.value.all'))],
    leverage: [...CAPS.map((cap) => pick(cap)), pick('none', t('groups.value.noCap'))],
  };
  return {
    title: `${t(`groups.setting.${setting}`)} · ${describe(t, group, here)[setting]}`,
    notes: [t(`groups.ask.${setting}`)],
    buttons: [...inRows(choices[setting]), [back(t)]],
  };
}

export interface Switches {
  name: string;
  label: string;
  commands: string[];
}

/** The sections to choose from or, with one `open`, a switch for each of its commands. */
export function commandsCard(t: Translate, group: Group, sections: Switches[], open?: Switches): Card {
  const toggle = (name: string): Button =>
    group.commandsOff.includes(name) ? step(`✕ ${name}`, `on ${name}`) : step(`✓ ${name}`, `off ${name}`);
  return {
    title: `${t('groups.setting.commands')} · ${describe(t, group, undefined).commands}`,
    notes: [t('groups.ask.commands')],
    buttons: open
      ? [...inRows(open.commands.map(toggle), Math.max(3, Math.ceil(open.commands.length / 4))), [back(t, 'commands')]]
      : [...inRows(sections.map(({ name, label }) => step(label, `commands ${name}`))), [back(t)]],
  };
}

/** /group in a private chat. `channels` is absent on a platform that has none. */
export const noGroupCard = (t: Translate, channels: Group[] | undefined): Card => ({
  title: t('groups.settings.elsewhere'),
  notes: channels && [t('groups.channel.how')],
  items: channels?.map(({ id, title }) => ({ title: title ?? id, button: step(title ?? id, nativeId(id)) })),
});
