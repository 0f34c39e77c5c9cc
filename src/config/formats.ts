import type { ChatId } from '../lib/address.ts';

/** How a setting is written. `parse` gives undefined for anything else. */
export interface Format<T> {
  /** Completes "Set it to ...". */
  expected: string;
  parse(text: string): T | undefined;
  /** A wrong value may be repeated in the message, because it cannot be a secret. */
  shown?: boolean;
}

const tidy = (text: string): string => text.normalize('NFKC').toLowerCase();

export const text: Format<string> = { expected: 'any text', parse: (value) => value };

export const matching = (pattern: RegExp, expected: string): Format<string> => ({
  expected,
  parse: (value) => (pattern.test(value) ? value : undefined),
});

export const oneOf = <const T extends string>(choices: readonly T[]): Format<T> => ({
  expected: `one of ${choices.join(', ')}`,
  parse: (value) => choices.find((choice) => choice === tidy(value)),
  shown: true,
});

export const wholeNumber = (most: number): Format<number> => ({
  expected: `a whole number from 1 to ${most}, in digits alone`,
  parse(value) {
    const number = /^\d+$/.test(tidy(value)) ? Number(tidy(value)) : 0;
    return number >= 1 && number <= most ? number : undefined;
  },
  shown: true,
});

export const listOf = <T>(item: Format<T>, expected: string): Format<[T, ...T[]]> => ({
  expected,
  parse(value) {
    const items = tidy(value)
      .split(/[\s,;、]+/)
      .filter(Boolean)
      .map(item.parse);
    const [first, ...rest] = new Set(items.filter((parsed) => parsed !== undefined));
    return first === undefined || items.includes(undefined) ? undefined : [first, ...rest];
  },
  shown: item.shown,
});

export const hexKey = (expected: string): Format<string> => ({
  expected,
  parse: (value) => /^(?:0x)?([0-9a-f]{64})$/.exec(tidy(value))?.[1],
});

export const chatId: Format<ChatId> = {
  expected: 'an id such as telegram:42',
  parse: (value) => (/^((telegram|discord):\d+|terminal:local)$/.test(value) ? (value as ChatId) : undefined),
  shown: true,
};

export const isLoopback = (url: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);

const address = (expected: string, accepts: (url: URL) => boolean): Format<string> => ({
  expected,
  parse: (value) =>
    URL.canParse(value) && accepts(new URL(value)) ? new URL(value).href.replace(/\/+$/, '') : undefined,
});

export const apiUrl = address('an address that begins with https:// or http://', (url) =>
  /^https?:$/.test(url.protocol),
);

export const publicUrl = address(
  'an address with no path, such as https://bot.example.com (http:// only on localhost)',
  (url) =>
    url.href === `${url.origin}/` && (url.protocol === 'https:' || (url.protocol === 'http:' && isLoopback(url))),
);

export const databaseUrl: Format<string> = {
  expected: 'postgres://user:password@host:5432/database, with any @ : / # % in the password percent-encoded',
  parse(value) {
    const wellEscaped = !/#|%(?![0-9a-f]{2})/i.test(value);
    return /^postgres(ql)?:\/\//.test(value) && URL.canParse(value) && wellEscaped ? value : undefined;
  },
};
