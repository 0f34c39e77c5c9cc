import type alerts from '../../locales/en/alerts.json';
import type aster from '../../locales/en/aster.json';
import type chain from '../../locales/en/chain.json';
import type chat from '../../locales/en/chat.json';
import type claim from '../../locales/en/claim.json';
import type derive from '../../locales/en/derive.json';
import type discord from '../../locales/en/discord.json';
import type exit from '../../locales/en/exit.json';
import type fx from '../../locales/en/fx.json';
import type groups from '../../locales/en/groups.json';
import type grvt from '../../locales/en/grvt.json';
import type history from '../../locales/en/history.json';
import type hyperliquid from '../../locales/en/hyperliquid.json';
import type input from '../../locales/en/input.json';
import type keys from '../../locales/en/keys.json';
import type kuru from '../../locales/en/kuru.json';
import type lighter from '../../locales/en/lighter.json';
import type lighterV2 from '../../locales/en/lighterV2.json';
import type limits from '../../locales/en/limits.json';
import type link from '../../locales/en/link.json';
import type market from '../../locales/en/market.json';
import type nado from '../../locales/en/nado.json';
import type notices from '../../locales/en/notices.json';
import type options from '../../locales/en/options.json';
import type paradex from '../../locales/en/paradex.json';
import type plans from '../../locales/en/plans.json';
import type sera from '../../locales/en/sera.json';
import type seraRouter from '../../locales/en/seraRouter.json';
import type settings from '../../locales/en/settings.json';
import type sign from '../../locales/en/sign.json';
import type signals from '../../locales/en/signals.json';
import type site from '../../locales/en/site.json';
import type sodex from '../../locales/en/sodex.json';
import type telegram from '../../locales/en/telegram.json';
import type terminal from '../../locales/en/terminal.json';
import type trade from '../../locales/en/trade.json';
import type webhooks from '../../locales/en/webhooks.json';

export const LANGUAGES = ['en', 'zh', 'ja', 'ko'] as const;
export type Language = (typeof LANGUAGES)[number];

/** One entry for each file in `locales/en`. */
interface Strings {
  alerts: typeof alerts;
  aster: typeof aster;
  chain: typeof chain;
  chat: typeof chat;
  claim: typeof claim;
  derive: typeof derive;
  discord: typeof discord;
  exit: typeof exit;
  fx: typeof fx;
  groups: typeof groups;
  grvt: typeof grvt;
  history: typeof history;
  hyperliquid: typeof hyperliquid;
  input: typeof input;
  keys: typeof keys;
  kuru: typeof kuru;
  lighter: typeof lighter;
  lighterV2: typeof lighterV2;
  limits: typeof limits;
  link: typeof link;
  market: typeof market;
  nado: typeof nado;
  notices: typeof notices;
  options: typeof options;
  paradex: typeof paradex;
  plans: typeof plans;
  sera: typeof sera;
  seraRouter: typeof seraRouter;
  settings: typeof settings;
  sign: typeof sign;
  signals: typeof signals;
  site: typeof site;
  sodex: typeof sodex;
  telegram: typeof telegram;
  terminal: typeof terminal;
  trade: typeof trade;
  webhooks: typeof webhooks;
}

type Paths<T> = { [K in keyof T & string]: T[K] extends string ? K : `${K}.${Paths<T[K]>}` }[keyof T & string];

/** The name of a string in `locales/`: its file, then its path there, as in `trade.card.worstPrice`. */
export type StringKey = Paths<Strings>;
export type StringValues = Record<string, string | number>;
