import { normalize } from '../../input/normalize.ts';
import { parseNumber } from '../../input/values.ts';
import type { Decimal } from '../../lib/decimal.ts';
import { Problem } from '../../lib/problem.ts';

export interface FxInput {
  amount?: Decimal;
  /** Currencies or tokens, in capitals. */
  from?: string;
  to?: string;
  rate?: Decimal;
  venue?: string;
}

const NAME = String.raw`[a-z][a-z\d]*`;
const JOIN = ' ?(?:/|->|→|>|-|,) ?| (?:to|for|into|in) | ';
const GRAMMAR = new RegExp(
  [
    String.raw`^(?:(?<amount>[-+.\d][\d.,百千万萬億亿백천만억]*(?:[kmb](?= ))?) ?)?`,
    `(?:(?!on )(?<from>${NAME})(?:(?:${JOIN})(?!(?:at|on|to|for)\\b)(?<to>${NAME}))?)?`,
    String.raw`(?:(?: at | ?@ ?)(?<rate>\S+))?`,
    String.raw`(?:(?:^| )on (?<venue>\S+))?$`,
  ].join(''),
  'i',
);

/** Reads `100 USDC to EURC at 0.92 on venue`, of which any part may be missing. `example` is shown if it cannot. */
export function parseFx(text: string, example: string): FxInput {
  const parts = GRAMMAR.exec(normalize(text))?.groups;
  if (!parts) throw new Problem('fx.problem.unreadable', { text, example });
  return {
    amount: parts.amount && parseNumber(parts.amount),
    from: parts.from?.toUpperCase(),
    to: parts.to?.toUpperCase(),
    rate: parts.rate && parseNumber(parts.rate),
    venue: parts.venue,
  };
}

export const formatFx = ({ amount, from, to, rate, venue }: FxInput): string =>
  [amount, from, to && `to ${to}`, rate && `at ${rate}`, venue && `on ${venue}`].filter(Boolean).join(' ');
