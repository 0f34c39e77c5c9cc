import { type OrderInput, parseOrder } from '../../input/order.ts';
import { takeDuration } from '../../input/time.ts';
import { type Token, tokenize, wordOf } from '../../input/tokens.ts';
import { parseUsd } from '../../input/values.ts';
import type { Decimal } from '../../lib/decimal.ts';
import { Problem } from '../../lib/problem.ts';

interface Terms {
  period?: number;
  duration?: number;
  cap?: Decimal;
  budget?: Decimal;
}

export type DcaInput = Terms & { order: OrderInput };

const CAP = /^(cap|below|under|<=?|上限|상한)$/;
const BUDGET = /^(budget|total|预算|予算|예산)$/;
const EVERY = /^(every|each|per)$/;

/** Takes out the words that only a plan has, and leaves the rest to the order parser. */
export function parseDca(text: string): DcaInput {
  const rest = tokenize(text.replace(/\b(?:price cap|max price)\b/i, 'cap').replace(/\btotal budget\b/i, 'budget'));
  const terms: Terms = {};
  const typed: Record<string, string> = {};
  const others: string[] = [];
  while (rest.length > 0) {
    const before = [...rest];
    const part = takeTerm(rest);
    if (!part) others.push(rest.shift()?.text ?? '');
    for (const name of Object.keys(part ?? {})) {
      const [first, second] = [typed[name], textOf(before.slice(0, before.length - rest.length))];
      if (first) throw new Problem('input.twice.other', { first, second });
      typed[name] = second;
    }
    Object.assign(terms, part);
  }

  const { limit, ...order } = parseOrder(others.join(' '), ['market', 'kind', 'amount', 'limit', 'slippage', 'venue']);
  if (limit && terms.cap) throw new Problem('input.twice.limit', { first: limit, second: terms.cap });
  return { cap: limit, ...terms, order };
}

const textOf = (tokens: Token[]): string => tokens.map((token) => token.text).join(' ');

function takeTerm(rest: Token[]): Terms | undefined {
  const word = wordOf(rest[0]);
  if ((CAP.test(word) || BUDGET.test(word)) && rest[1]?.type === 'number') {
    const value = parseUsd(textOf(rest.splice(0, 2).slice(1)));
    return CAP.test(word) ? { cap: value } : { budget: value };
  }
  if (EVERY.test(word)) {
    rest.shift();
    const period = takeLength(rest);
    if (!period) throw new Problem('input.badDuration', { text: textOf(rest.slice(0, 2)) || word });
    return { period };
  }
  if (word === 'for') {
    const after = rest.slice(1);
    const duration = takeDuration(after);
    if (duration) rest.splice(0, rest.length - after.length);
    // Otherwise it is the `for` of `BTC for $50`.
    if (!duration && /^(months?|years?)$/.test(wordOf(rest[2]))) {
      throw new Problem('input.badDuration', { text: textOf(rest.slice(1, 3)) });
    }
    return duration ? { duration } : undefined;
  }
  const period = takeDuration(rest);
  return period ? { period } : undefined;
}

/** After `every`, a unit alone is one of it. */
function takeLength(rest: Token[]): number | undefined {
  const counted = takeDuration(rest);
  if (counted || rest[0]?.type !== 'word') return counted;
  const single = takeDuration(tokenize(`1 ${rest[0].word}`));
  if (single) rest.shift();
  return single;
}
