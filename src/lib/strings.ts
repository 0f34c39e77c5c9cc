import type chat from '../../locales/en/chat.json';
import type discord from '../../locales/en/discord.json';
import type hyperliquid from '../../locales/en/hyperliquid.json';
import type input from '../../locales/en/input.json';
import type keys from '../../locales/en/keys.json';
import type link from '../../locales/en/link.json';
import type telegram from '../../locales/en/telegram.json';
import type terminal from '../../locales/en/terminal.json';
import type trade from '../../locales/en/trade.json';

export const LANGUAGES = ['en', 'zh', 'ja', 'ko'] as const;
export type Language = (typeof LANGUAGES)[number];

/** One entry for each file in `locales/en`. */
interface Strings {
  chat: typeof chat;
  discord: typeof discord;
  hyperliquid: typeof hyperliquid;
  input: typeof input;
  keys: typeof keys;
  link: typeof link;
  telegram: typeof telegram;
  terminal: typeof terminal;
  trade: typeof trade;
}

type Paths<T> = { [K in keyof T & string]: T[K] extends string ? K : `${K}.${Paths<T[K]>}` }[keyof T & string];

/** The name of a string in `locales/`: its file, then its path there, as in `trade.card.worstPrice`. */
export type StringKey = Paths<Strings>;
export type StringValues = Record<string, string | number>;
