import Big from 'big.js';
import { type Decimal, decimal } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import { type Keyword, keywordAt } from './keywords.ts';
import { isUnit, type NumberToken, type Token, tokenize, wordOf } from './tokens.ts';
import { leverageOf, positive } from './values.ts';

/** A share is 0.25 for `25%`. `coin` is the unit that was typed, in capitals. A bare number must be asked about. */
export type Amount = { unit: 'usd' | 'coin' | 'share' | 'bare'; value: Decimal; coin?: string };

/** A percentage is an unsigned share. */
export type Target = { type: 'price' | 'percent'; value: Decimal };

export interface OrderInput {
  /** In capitals, with no `$`. */
  market?: string;
  kind?: 'spot' | 'perp';
  amount?: Amount;
  limit?: Decimal;
  leverage?: number;
  tp?: Target;
  sl?: Target;
  timeInForce?: 'ioc' | 'fok' | 'postOnly';
  reduceOnly?: boolean;
  slippage?: Decimal;
  /** In lower case. */
  venue?: string;
  best?: boolean;
}

/** `atMarket` is the default, so it is kept only to refuse what contradicts it. */
type Part = OrderInput & { atMarket?: true };
type Field = keyof Part;

const FLAGS: Partial<Record<Keyword, Part>> = {
  best: { best: true },
  atMarket: { atMarket: true },
  spot: { kind: 'spot' },
  perp: { kind: 'perp' },
  ioc: { timeInForce: 'ioc' },
  fok: { timeInForce: 'fok' },
  postOnly: { timeInForce: 'postOnly' },
  reduceOnly: { reduceOnly: true },
  all: { amount: { unit: 'share', value: '1' } },
  half: { amount: { unit: 'share', value: '0.5' } },
};

/** Reads an order's parts in any order. A part outside `allowed` is refused by name. */
export function parseOrder(text: string, allowed?: (keyof OrderInput)[]): OrderInput {
  const tokens = tokenize(text);
  const rest = [...tokens];
  const found: Part = {};
  const typed: Partial<Record<Field, string>> = {};

  while (rest.length > 0) {
    const start = tokens.length - rest.length;
    const part = takePart(rest);
    const source = textOf(tokens.slice(start, tokens.length - rest.length));
    for (const field of Object.keys(part) as Field[]) {
      if (field !== 'atMarket' && allowed?.includes(field) === false) {
        throw new Problem('input.notTaken', { text: source });
      }
      // Amounts are objects and so never equal: `$100 $100` may mean $200.
      if (field in found && found[field] !== part[field]) {
        const key = field === 'market' || field === 'amount' || field === 'limit' ? field : 'other';
        throw new Problem(`input.twice.${key}`, { first: typed[field] ?? '', second: source });
      }
      typed[field] = source;
    }
    Object.assign(found, part);
  }

  const { atMarket, ...input } = found;
  refuseBoth(typed.atMarket, typed.limit);
  refuseBoth(typed.venue, typed.best);
  if (atMarket && input.timeInForce === 'postOnly') refuseBoth(typed.atMarket, typed.timeInForce);
  const market = input.market ?? input.amount?.coin;
  return market ? { ...input, market } : input;
}

function refuseBoth(first: string | undefined, second: string | undefined): void {
  if (first && second) throw new Problem('input.twice.other', { first, second });
}

const textOf = (tokens: Token[]): string => tokens.map((token) => token.text).join(' ');
const nameOf = (token: Token | undefined): string => wordOf(token).replace(/^\$/, '').toUpperCase();
const isName = (rest: Token[]): boolean => /^[$\p{L}\d]/u.test(wordOf(rest[0])) && !keywordAt(rest);

function takePart(rest: Token[]): Part {
  const [token] = rest;
  if (token?.type === 'number') return takeUnlabelled(token, rest);
  if (isName(rest)) return { market: nameOf(rest.shift()) };

  const phrase = keywordAt(rest);
  if (!phrase) throw new Problem('input.unreadable', { text: token?.text ?? '' });
  const { keyword } = phrase;
  const label = textOf(rest.splice(0, phrase.length));
  switch (keyword) {
    case 'limit':
      return { limit: priceOf(takeValue(label, rest)) };
    case 'tp':
    case 'sl':
      return { [keyword]: targetOf(keyword, takeValue(label, rest)) };
    case 'leverage':
      return { leverage: leverageOf(takeValue(label, rest)) };
    case 'slippage':
      return { slippage: shareOf(takeValue(label, rest)) };
    case 'venue':
      if (!isName(rest)) throw new Problem('input.needsVenue', { text: label });
      return { venue: nameOf(rest.shift()).toLowerCase() };
    default:
      return structuredClone(FLAGS[keyword] ?? {});
  }
}

/** The number after a label, past the words in `tp at 4000` or `limit order at 95k`. */
function takeValue(label: string, rest: Token[]): NumberToken {
  while (/^(at|@|price|order|of|to)$/.test(wordOf(rest[0]))) rest.shift();
  const token = rest.shift();
  if (token?.type !== 'number') throw new Problem('input.needsValue', { text: label });
  return token;
}

function takeUnlabelled(token: NumberToken, rest: Token[]): Part {
  rest.shift();
  const next = keywordAt(rest);
  if (token.unit === 'times') {
    if (next?.keyword === 'leverage') rest.splice(0, next.length);
    return { leverage: leverageOf(token) };
  }
  if (token.unit === 'percent') {
    const following = rest[next?.length ?? 0];
    if (next?.keyword !== 'slippage' || (following?.type === 'number' && following.unit === 'percent')) {
      return { amount: { unit: 'share', value: shareOf(token) } };
    }
    rest.splice(0, next.length);
    return { slippage: shareOf(token) };
  }
  const value = positive(token);
  // A pair is no unit: `100 BTC/USDC` could be 100 of either.
  if (token.unit === 'bare' && isName(rest) && !/\/|.USD[CT]?$/.test(nameOf(rest[0]))) {
    return { amount: { unit: 'coin', value, coin: nameOf(rest.shift()) } };
  }
  return { amount: { unit: token.unit, value } };
}

function priceOf(token: NumberToken): Decimal {
  if (token.unit !== 'bare' && token.unit !== 'usd') throw new Problem('input.expected.price', { text: token.text });
  return positive(token);
}

function shareOf(token: NumberToken): Decimal {
  if (token.unit !== 'percent') throw new Problem('input.expected.percent', { text: token.text });
  if (Big(token.value).gt(1)) throw new Problem('input.overWhole', { text: token.text });
  return positive(token);
}

function targetOf(field: 'tp' | 'sl', token: NumberToken): Target {
  if (token.unit !== 'percent') return { type: 'price', value: priceOf(token) };
  // `sl +5%` may mean a stop in profit, which dropping the sign would turn into a loss.
  if (token.text.startsWith(field === 'tp' ? '-' : '+')) throw new Problem('input.signedTarget', { text: token.text });
  return { type: 'percent', value: positive({ ...token, value: decimal(Big(token.value).abs()) }) };
}

/** The text that `parseOrder` reads back as `input`. */
export function formatOrder(input: OrderInput): string {
  const { market, amount, limit, leverage, tp, sl, timeInForce, slippage, venue } = input;
  const parts = [
    market && market !== amount?.coin && formatName(market),
    amount && formatAmount(amount),
    input.kind,
    limit && `at ${decimal(limit)}`,
    leverage && `${leverage}x`,
    tp && `tp ${formatTarget(tp)}`,
    sl && `sl ${formatTarget(sl)}`,
    timeInForce === 'postOnly' ? 'post-only' : timeInForce,
    input.reduceOnly && 'reduce-only',
    slippage && `slippage ${formatShare(slippage)}`,
    venue && `on ${formatName(venue)}`,
    input.best && 'best',
  ];
  return parts.filter(Boolean).join(' ');
}

/** Adds the `$` that keeps a name from being read as a keyword, a unit or a number. */
function formatName(name: string): string {
  const plain = /^[a-z][a-z/:-]+$/i.test(name) && !keywordAt([{ type: 'word', text: name, word: name.toLowerCase() }]);
  return plain && !isUnit(name) ? name : `$${name}`;
}

const formatShare = (share: Decimal): string => `${decimal(Big(share).times(100))}%`;
const formatTarget = ({ type, value }: Target): string => (type === 'price' ? decimal(value) : formatShare(value));

function formatAmount({ unit, value, coin }: Amount): string {
  if (unit === 'share') return formatShare(value);
  if (unit === 'usd') return `$${decimal(value)}`;
  return coin ? `${decimal(value)} ${formatName(coin)}` : decimal(value);
}
