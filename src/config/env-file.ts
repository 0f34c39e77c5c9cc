import { existsSync, readFileSync } from 'node:fs';
import { decode } from '../lib/decode.ts';

export type Env = Record<string, string | undefined>;

export interface EnvFile {
  values: Env;
  /** Lines are named by number only, since they may hold a secret. */
  problems: string[];
}

const ASSIGNMENT = /^(?:(?:export|set)\s+)?([a-z_]\w*)\s*[=＝](.*)$/i;
const QUOTED = /^(?:"(.*?)"|'(.*?)'|`(.*?)`|[“”](.*?)[“”]|[‘’](.*?)[‘’])\s*(?:#.*)?$/;

export const readEnvFile = (path: string): EnvFile =>
  existsSync(path) ? parseEnvFile(readFileSync(path)) : { values: {}, problems: [] };

export function parseEnvFile(bytes: Uint8Array): EnvFile {
  const file: EnvFile = { values: {}, problems: [] };
  for (const [index, raw] of decode(bytes)
    .split(/\r\n|\r|\n/)
    .entries()) {
    const line = raw.replace(/[\u200b\u2060\ufeff]/g, '').trim();
    if (!line || line.startsWith('#')) continue;

    const refuse = (reason: string): number => file.problems.push(`Line ${index + 1} of .env ${reason}`);
    const [, name, rest = ''] = ASSIGNMENT.exec(line) ?? [];
    const value = unquoted(rest.trim()) ?? rest.replace(/\s+#.*/, '').trim();
    if (!name) refuse('is not a setting. Write it as NAME=value on one line, or begin it with #.');
    else if (/^["'`“‘]/.test(rest.trim()) && unquoted(rest.trim()) === undefined) refuse('opens a quote. Close it.');
    else if (value.includes('\ufffd')) refuse('is not UTF-8 text. Save the file as UTF-8.');
    else file.values[name.toUpperCase()] = value;
  }
  return file;
}

/** What stands between a value's quotes, if it has them. */
export const unquoted = (text: string): string | undefined =>
  QUOTED.exec(text)
    ?.slice(1)
    .find((inner) => inner !== undefined);
