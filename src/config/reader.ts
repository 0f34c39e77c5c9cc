import { type Env, unquoted } from './env-file.ts';
import type { Format } from './formats.ts';

export class ConfigError extends Error {
  override name = 'ConfigError';

  constructor(readonly problems: string[]) {
    super(['Fix these settings, in .env or the environment:', ...problems.map((line) => `- ${line}`)].join('\n'));
  }
}

/** Reads settings one by one and collects what is wrong, so that the operator hears of everything at once. */
export interface Reader {
  has(name: string): boolean;
  /** With `neededFor`, which completes "It is needed ...", a missing value is a problem too. */
  get<T>(name: string, format: Format<T>, neededFor?: string | false): T | undefined;
  problems: string[];
}

export function createReader(env: Env): Reader {
  const problems = new Set<string>();

  // Dashboards and `docker --env-file` keep the quotes and spaces that were pasted with a value.
  function textOf(name: string): string {
    const given = env[name]?.trim() ?? '';
    return (unquoted(given) ?? given).trim();
  }

  return {
    has: (name) => textOf(name) !== '',
    get(name, format, neededFor) {
      const given = textOf(name);
      const value = given ? format.parse(given) : undefined;
      const fix = `Set it to ${format.expected}.`;
      if (!given && neededFor) problems.add(`${name} is missing, and is needed ${neededFor}. ${fix}`);
      if (given && value === undefined) {
        problems.add(`${name} ${format.shown ? `cannot be ${JSON.stringify(given)}` : 'is malformed'}. ${fix}`);
      }
      return value;
    },
    get problems() {
      return [...problems];
    },
  };
}
