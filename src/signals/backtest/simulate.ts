import Big from 'big.js';
import { type Decimal, max } from '../../lib/decimal.ts';
import type { IsoDate } from '../calendar.ts';
import { etfOpinion, type Flow } from '../sources/etf.ts';
import { clamp, spread } from '../sources/opinion.ts';

/** One day's close, and its ETF flow unless the market was shut. */
export interface Bar {
  date: IsoDate;
  flow?: Decimal;
  close: Decimal;
}

/** A portfolio after one day's trade, per dollar that it began with. */
export interface Step {
  date: IsoDate;
  worth: Big;
  traded: boolean;
}

/** Of the value of each trade. */
export const FEE = '0.001';
/** More than any reading looks back. */
const MEMORY = 60;

/** The share to hold in the coin at each close: none at a flow z of -1 or with no reading, all at +1. */
function targets(bars: Bar[]): (number | undefined)[] {
  const published: Flow[] = [];
  return bars.map(({ date, flow }) => {
    const opinion = etfOpinion(published.slice(-MEMORY), Date.parse(date));
    // A day's flow is published after its close, so it is added only once this close has been traded.
    if (flow !== undefined) published.push({ date, flow });
    return opinion && clamp((opinion.z + 1) / 2, 0, 1) * opinion.freshness;
  });
}

/** Trades at a day's close whenever the wanted share has changed. */
function follow(bars: Bar[], shares: number[], feeRate: Decimal): Step[] {
  let [cash, coins] = [Big(1), Big(0)];
  return bars.map(({ date, close }, index) => {
    const share = shares[index] ?? 0;
    const held = coins.times(close);
    const wanted = share === shares[index - 1] ? held : held.plus(cash).times(share);
    // A purchase pays its fee out of the cash that it spends, so nothing is ever borrowed.
    const bought = wanted.gt(held) ? wanted.minus(held).div(Big(1).plus(feeRate)) : wanted.minus(held);
    const fee = bought.abs().times(feeRate);
    coins = coins.plus(bought.div(close));
    cash = cash.minus(bought).minus(fee).round(Big.DP);
    return { date, worth: cash.plus(coins.times(close)), traded: !bought.round(12).eq(0) };
  });
}

/** Both begin at the first close that has a reading. Empty if none has. */
export function simulate(bars: Bar[], feeRate: Decimal = FEE): { reading: Step[]; holding: Step[] } {
  const all = targets(bars);
  const first = all.findIndex((share) => share !== undefined);
  const days = first < 0 ? [] : bars.slice(first);
  const shares = all.slice(first).map((share) => share ?? 0);
  return { reading: follow(days, shares, feeRate), holding: follow(days, Array(days.length).fill(1), feeRate) };
}

export interface Performance {
  gain: Big;
  worstFall: Big;
  /** Yearly, with no risk-free rate. Absent if the worth never moved. */
  sharpe?: number;
  trades: number;
}

export function performanceOf(steps: Step[], years: number): Performance {
  let [previous, peak, worstFall] = [Big(1), Big(1), Big(0)];
  const returns: number[] = [];
  for (const { worth } of steps) {
    returns.push(worth.div(previous).minus(1).toNumber());
    previous = worth;
    peak = max(peak, worth);
    worstFall = max(worstFall, peak.minus(worth).div(peak));
  }
  const { mean, deviation } = spread(returns);
  return {
    gain: previous.minus(1),
    worstFall,
    sharpe: deviation > 0 ? (mean / deviation) * Math.sqrt(steps.length / years) : undefined,
    trades: steps.filter(({ traded }) => traded).length,
  };
}
