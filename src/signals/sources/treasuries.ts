import { type Decimal, decimal, sum } from '../../lib/decimal.ts';
import { daysSince, type IsoDate } from '../calendar.ts';
import { compare, fade, type Opinion } from './opinion.ts';

/** What one company bought on one day, in BTC. A sale is negative. */
export interface Purchase {
  date: IsoDate;
  btc: Decimal;
}

const SPAN_DAYS = 30;
const EARLIER_SPANS = 11;
/** The least standard deviation, in BTC. */
const FLOOR = 3000;

/** Net buying in 30 days against the rest of the year. These companies usually buy, so buying alone is not news. */
export function treasuriesOpinion(purchases: Purchase[], now: number): Opinion | undefined {
  const inSpan = (span: number): Purchase[] =>
    purchases.filter(({ date, btc }) => Number(btc) !== 0 && Math.floor(daysSince(date, now) / SPAN_DAYS) === span);
  const net = (span: number): Decimal => decimal(sum(inSpan(span).map(({ btc }) => btc)));
  const date = inSpan(0)
    .map((purchase) => purchase.date)
    .sort()
    .at(-1);
  if (!date) return undefined;
  const earlier = Array.from({ length: EARLIER_SPANS }, (_, index) => Number(net(index + 1)));
  return { ...compare(net(0), earlier, FLOOR), date, freshness: fade(daysSince(date, now), 14, SPAN_DAYS) };
}
