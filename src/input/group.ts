import { Problem } from '../lib/problem.ts';
import { normalize } from './normalize.ts';

const WORDS = {
  language: ['lang', '语言', '言語', '언어'],
  zone: ['timezone', 'tz', '时区', 'タイムゾーン', '시간대'],
  topic: ['channel'],
  commands: ['command'],
  on: ['enable'],
  off: ['disable'],
  markets: ['market', 'coins'],
  leverage: ['lev', '杠杆', 'レバレッジ', '레버리지'],
  done: [],
} satisfies Record<string, string[]>;

export type Setting = keyof typeof WORDS;
export const SETTINGS = Object.keys(WORDS) as Setting[];

/** With no setting it asks for all of them, and with no value for the choices of one. */
export type GroupInput = { setting?: Setting | 'manage'; value: string };

export function parseGroupInput(text: string): GroupInput {
  const typed = normalize(text).replace(/^time zone/i, 'zone');
  if (!typed) return { value: '' };
  const [, name, id] = /^(?:(?:@|(?:https?:\/\/)?t\.me\/)(\w{4,32})|(-\d{1,16}))$/i.exec(typed) ?? [];
  if (name || id) return { setting: 'manage', value: id ?? `@${name}` };

  const [word = '', ...rest] = typed.split(' ');
  const setting = SETTINGS.find((each) => [each, ...WORDS[each]].includes(word.toLowerCase()));
  if (!setting) throw new Problem('groups.settings.unknown', { text: word, settings: SETTINGS.join(', ') });
  return { setting, value: rest.join(' ') };
}

/** Whether a value lifts a setting, as in `leverage none` and `markets all`. */
export const meansNone = (value: string): boolean => /^(all|any|auto|default|none|off)$/i.test(value);

export const splitList = (value: string): string[] => value.split(/[\s,;、]+/).filter(Boolean);
