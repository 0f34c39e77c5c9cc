import Big from 'big.js';
import { type ChatId, nativeId, platformOf } from '../lib/address.ts';
import { type Decimal, decimal } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import { DAY, MINUTE } from '../lib/time.ts';
import { normalize } from './normalize.ts';
import { type OrderInput, parseOrder } from './order.ts';
import { parseTimeOfDay, takeDuration } from './time.ts';
import { type NumberToken, type Token, tokenize, wordOf } from './tokens.ts';
import { positive } from './values.ts';

type Kind = 'price' | 'move' | 'funding' | 'whale' | 'liquidation' | 'wallet' | 'score';

/** What was typed. Whatever is missing is asked for. */
export interface AlertInput {
  where: Pick<OrderInput, 'market' | 'kind' | 'venue'>;
  /** In lower case. */
  address?: string;
  kind?: Kind;
  direction?: 'up' | 'down';
  /** A price, dollars, or a signed share. */
  level?: Decimal;
  span?: number;
  /** A cooldown, or true for the usual one. */
  repeat?: number | boolean;
  mention?: string;
}

const WORDS = {
  up: 'above,over,>,>=,up,rises,高于,超过,突破,涨到,涨,上涨,以上,超,上昇,이상,돌파,상승',
  down: 'below,under,<,<=,down,drops,falls,低于,跌破,跌到,跌,下跌,以下,未満,下落,이하,미만,하락',
  price: 'price,价格,価格,가격',
  move: 'move,moves,change,changes,波动,涨跌,変動,변동',
  funding: 'funding,资金费率,资金费,資金調達率,펀딩,펀딩비',
  whale: 'whale,whales,trade,trades,大单,巨鲸,大口,고래',
  liquidation: 'liquidation,liquidations,liq,爆仓,清算,청산',
  wallet: 'wallet,钱包,ウォレット,지갑',
  score: 'score,评分,分数,スコア,점수',
  within: 'in,within',
  repeat: 'repeat,repeating,cooldown,every,重复,リピート,繰り返し,반복',
  once: 'once,一次,一度,한번',
  filler: 'when,if,me,is,goes,hits,reaches,crosses,at,@,to,by,than,beyond,rate,内,以内,이내',
};
type Word = keyof typeof WORDS;

const MEANINGS = new Map(
  (Object.keys(WORDS) as Word[]).flatMap((word) => WORDS[word].split(',').map((typed) => [typed, word] as const)),
);

const ADDRESS = /(?<![a-z\d])0x[a-z\d]{6,}/i;
const MENTION = /(?<!\S)(?:mention (\S+)|(<@\S+>|@[a-z]\w*))/i;
const LONGEST = { span: DAY, repeat: 7 * DAY };
/** Any less in both directions, and funding could never be clearly back. */
const LEAST_FUNDING = '0.000002';

type Found = Omit<AlertInput, 'where' | 'level'> & { number?: NumberToken };

/** Reads an alert's parts in any order. */
export function parseAlert(text: string): AlertInput {
  const clean = normalize(text).replace('±', '').replace('≥', '>').replace('≤', '<');
  const [, named, bare] = MENTION.exec(clean) ?? [];
  const address = ADDRESS.exec(clean)?.[0].toLowerCase();
  if (address && !/^0x[\da-f]{40}$/.test(address)) throw new Problem('alerts.input.badAddress', { text: address });

  // MOVE is also a coin, and the market comes first.
  const tokens = tokenize(
    clean
      .replace(MENTION, '')
      .replace(ADDRESS, '')
      .replace(/^move\b/i, '$$MOVE'),
  );
  const rest = [...tokens];
  const found: Found = address ? { address, kind: 'wallet' } : {};
  const typed: Record<string, string> = address ? { kind: address } : {};
  const others: string[] = [];
  while (rest[0]) {
    const [first] = rest;
    const start = tokens.length - rest.length;
    const part = takePart(first, rest, found);
    const source = tokens
      .slice(start, tokens.length - rest.length)
      .map((token) => token.text)
      .join(' ');
    if (!part) others.push(source);
    for (const [field, value] of Object.entries(part ?? {})) {
      if (field in found && found[field as keyof Found] !== value) {
        throw new Problem('input.twice.other', { first: typed[field] ?? '', second: source });
      }
      typed[field] = source;
    }
    Object.assign(found, part);
  }

  const { number, ...input } = found;
  const kind =
    input.kind ?? (number?.unit === 'percent' || input.span ? 'move' : (number || input.direction) && 'price');
  const refuse = (field: string): Problem => new Problem('alerts.input.notForKind', { text: typed[field] ?? '' });
  if (input.span && kind !== 'move') throw refuse('span');
  if (kind === 'wallet' && (number || input.direction)) throw refuse(number ? 'number' : 'direction');
  if ((kind === 'whale' || kind === 'liquidation') && input.direction === 'down') throw refuse('direction');
  const where = parseOrder(others.join(' '), kind === 'wallet' ? ['venue'] : ['market', 'kind', 'venue']);
  return {
    ...input,
    where,
    kind,
    mention: named ?? bare,
    ...(number && kind && levelOf(kind, number, input.direction)),
  };
}

/** Gives nothing for a token that belongs to the market or the venue. */
function takePart(first: Token, rest: Token[], found: Found): Found | undefined {
  // `15m` is minutes where a window may stand, and millions anywhere else.
  const mayBeWindow = first.type === 'number' && (!/^[\d.]+m$/i.test(first.text) || isMove(found, rest));
  const span = mayBeWindow ? takeDuration(rest) : undefined;
  if (span) return { span: bounded('span', span) };

  rest.shift();
  if (first.type === 'number') return { number: first };
  const word = MEANINGS.get(first.word);
  switch (word) {
    case undefined:
      return undefined;
    case 'filler':
      return {};
    case 'up':
    case 'down':
      return { direction: word };
    case 'once':
      return { repeat: false };
    case 'repeat':
      return { repeat: takeRepeat(rest) };
    case 'within': {
      const within = takeDuration(rest);
      if (!within) throw new Problem('input.badDuration', { text: rest[0]?.text ?? first.text });
      return { span: bounded('span', within) };
    }
    default:
      return { kind: word };
  }
}

const isMove = (found: Found, rest: Token[]): boolean =>
  found.kind === 'move' ||
  [found.number, ...rest].some((token) => token?.type === 'number' && token.unit === 'percent');

function takeRepeat(rest: Token[]): number | boolean {
  const cooldown = takeDuration(rest);
  if (cooldown) return bounded('repeat', cooldown);
  const answer = /^(?:(yes|true)|no|false|off|once)$/.exec(wordOf(rest[0]));
  if (answer) rest.shift();
  return !answer || answer[1] !== undefined;
}

function bounded(field: keyof typeof LONGEST, duration: number): number {
  if (duration > LONGEST[field] || duration % MINUTE !== 0) throw new Problem(`alerts.input.${field}`);
  return duration;
}

function levelOf(kind: Kind, token: NumberToken, said?: 'up' | 'down'): Pick<AlertInput, 'level' | 'direction'> {
  const { text, unit, value } = token;
  if (kind === 'score' && (unit !== 'bare' || !/^[1-9]\d?$/.test(value)))
    throw new Problem('alerts.input.score', { text });
  if (kind !== 'move' && kind !== 'funding') {
    if (unit === 'usd' || unit === 'bare') return { level: positive(token), direction: said };
    throw new Problem(kind === 'price' ? 'input.expected.price' : 'input.expected.usd', { text });
  }
  // A bare 0.01 could be a share or a percentage.
  if (unit !== 'percent') throw new Problem('input.expected.percent', { text });
  const signed = text.startsWith('-') ? 'down' : text.startsWith('+') ? 'up' : undefined;
  const direction = said ?? signed;
  if (kind === 'funding') {
    if (!direction && Big(value).lt(LEAST_FUNDING)) throw new Problem('alerts.input.funding', { text });
    return { level: value, direction };
  }

  const size = Big(value).abs();
  if (signed && signed !== direction) throw new Problem('alerts.input.notForKind', { text });
  if (size.lt('0.001') || size.gte(1)) throw new Problem('alerts.input.move', { text });
  return { level: decimal(direction === 'down' ? size.neg() : size), direction };
}

/** What a platform may ping: a role of the server, or one @username. */
export function parseMention(text: string, group: ChatId): string {
  if (platformOf(group) !== 'discord') {
    if (/^@[a-z]\w{3,31}$/i.test(text)) return text;
    throw new Problem('alerts.input.badUsername', { text });
  }
  const [, picked, pasted] = /^(?:<@&(\d{15,20})>|(\d{15,20}))$/.exec(text) ?? [];
  const role = picked ?? pasted;
  // The role with the server's own id is @everyone.
  if (!role || role === nativeId(group)) throw new Problem('alerts.input.badRole', { text });
  return role;
}

export const isOff = (text: string): boolean => /^(off|none|stop|关闭|关|オフ|끄기)$/i.test(normalize(text));

/** Minutes after midnight, from `22:00-7:00` or `10pm to 7am`. */
export function parseHours(text: string): { from: number; to: number } {
  const typed = normalize(text).replace(/^from | ?(まで|까지)$/gi, '');
  const parts = typed.split(/ ?(?:[-~〜到至]|から|부터|\bto\b|\buntil\b) ?/i);
  const [from, to, ...extra] = parts.length > 1 ? parts : typed.split(/ (?=\d)/);
  const hours = from && to && extra.length === 0 && { from: parseTimeOfDay(from), to: parseTimeOfDay(to) };
  if (!hours || hours.from === hours.to) throw new Problem('alerts.input.badHours', { text: typed });
  return hours;
}
