import type { Decimal } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import type { Side } from '../venues/market.ts';
import { normalize } from './normalize.ts';
import { type Amount, type OrderInput, parseOrder } from './order.ts';

export interface ChainInput extends Pick<OrderInput, 'market' | 'venue'> {
  /** As `2027-03-26`. */
  expiry?: string;
  strike?: Decimal;
}

export interface LotInput {
  side: Side;
  market: string;
  amount: Amount;
}

export interface TransferInput extends Pick<OrderInput, 'amount' | 'venue'> {
  from?: string;
  to?: string;
}

const DATE = /(?<=^| )(20\d\d)(?:[-/.](\d\d?)[-/.](\d\d?)|(\d\d)(\d\d))(?= |$)/;

/** `BTC 2027-03-26 90000`, or any beginning of it. */
export function parseChain(text: string): ChainInput {
  const line = normalize(text);
  const [, year, ...parts] = DATE.exec(line) ?? [];
  const expiry = year && [year, ...parts.filter(Boolean).map((part) => part.padStart(2, '0'))].join('-');
  const { market, amount, venue } = parseOrder(line.replace(DATE, ''), ['market', 'amount', 'venue']);
  if (amount?.unit === 'share') throw new Problem('options.chain.usage');
  return { market, expiry, strike: amount?.value, venue };
}

const MOST_LOTS = 4;
const SIDE = /(?:^|[ ,;+]+)(?:(buy|买入?|買い|매수)|sell|卖出?|売り|매도)(?![a-z])/i;

/** `buy 1 BTC-20270326-90000-C sell 1 BTC-20270326-100000-C on derive`. */
export function parseLots(text: string): { lots: LotInput[]; venue?: string } {
  const [lead = '', ...rest] = normalize(text).split(SIDE);
  const first = parseOrder(lead, ['market', 'amount', 'venue']);
  if (first.market || first.amount) throw new Problem('options.rfq.needsSide', { text: lead });

  const lots: LotInput[] = [];
  const venues = new Set([first.venue]);
  for (let index = 0; index < rest.length; index += 2) {
    const part = rest[index + 1] ?? '';
    const { market, amount, venue } = parseOrder(part, ['market', 'amount', 'venue']);
    if (!market || !amount || amount.unit === 'usd' || amount.unit === 'share') {
      throw new Problem('options.rfq.needsSize', { leg: lots.length + 1 });
    }
    lots.push({ side: rest[index] ? 'buy' : 'sell', market, amount });
    venues.add(venue);
  }
  if (lots.length > MOST_LOTS) throw new Problem('options.rfq.tooMany', { most: MOST_LOTS });
  const [venue, second] = [...venues].filter((each) => each !== undefined);
  if (venue && second) throw new Problem('input.twice.other', { first: venue, second });
  return { lots, venue };
}

const END = /(?<=^| )(from|to) ?#?(\d+)(?=[ ,]|$)/gi;

/** `$100 from 4101 to 4102`, in any order. */
export function parseTransfer(text: string): TransferInput {
  const line = normalize(text);
  const ends = [...line.matchAll(END)];
  const [from, to] = ['from', 'to'].map((name) => {
    const [first, second] = ends.filter(([, word]) => word?.toLowerCase() === name);
    if (first && second) throw new Problem('input.twice.other', { first: first[0], second: second[0] });
    return first?.[2];
  });
  const rest = line.replace(END, ' ');
  if (/\b(from|to)\b/i.test(rest)) throw new Problem('options.transfer.usage');
  const { amount, market, venue } = parseOrder(rest, ['market', 'amount', 'venue']);
  if (market) throw new Problem('options.transfer.usage');
  return { amount, from, to, venue };
}
