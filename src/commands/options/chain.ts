import Big from 'big.js';
import { commandOn } from '../../cards/actions.ts';
import type { Button, Card, Row } from '../../cards/card.ts';
import { exact, price } from '../../cards/format.ts';
import { tickerText } from '../../cards/options.ts';
import type { ChainInput } from '../../input/options.ts';
import { formatOrder } from '../../input/order.ts';
import type { Decimal } from '../../lib/decimal.ts';
import type { OptionTicker } from '../../venues/extras.ts';
import type { Market } from '../../venues/market.ts';
import type { Context } from '../command.ts';

export type Listed = Market & Required<Pick<Market, 'option'>>;

/** One coin's options of one expiry. */
export interface Chain {
  place: { market: string; expiry: string; venue: string };
  title: string;
  strikes: Decimal[];
  underlying?: Decimal;
  at(strike: Decimal): { market: Listed; ticker?: OptionTicker }[];
}

const STRIKES_SHOWN = 6;

export const line = (name: string, { market, expiry, strike, venue }: ChainInput): string =>
  [`/${name}`, formatOrder({ market }), expiry, strike, formatOrder({ venue })].filter(Boolean).join(' ');

export const step = (label: string, input: ChainInput, name = 'options'): Button => ({
  label,
  run: line(name, input),
  replace: true,
});

const underlyingRows = ({ place, underlying }: Chain): Row[] => (underlying ? [[place.market, price(underlying)]] : []);

export function chainCard({ t }: Context, chain: Chain, around = chain.underlying): Card {
  const { place, strikes } = chain;
  const half = STRIKES_SHOWN / 2;
  const below = around ? strikes.filter((strike) => Big(strike).lt(around)).length : Math.floor(strikes.length / 2);
  const start = Math.max(0, Math.min(below - half, strikes.length - STRIKES_SHOWN));
  const end = start + STRIKES_SHOWN;
  const page = (label: string, strike: Decimal | undefined): Button =>
    step(label, { ...place, strike }, 'options_strikes');
  return {
    title: chain.title,
    rows: underlyingRows(chain),
    items: strikes.slice(start, end).map((strike) => ({
      title: t('options.chain.strike', { strike }),
      lines: chain.at(strike).map(({ market, ticker }) => tickerText(t, market.option.type, ticker)),
      button: step(exact(strike), { ...place, strike }),
    })),
    notes: [t('options.chain.marks', { coin: place.market })],
    buttons: [
      [
        ...(start > 0 ? [page(t('options.button.lower'), strikes[Math.max(0, start - half)])] : []),
        ...(end < strikes.length ? [page(t('options.button.higher'), strikes[end + half] ?? strikes.at(-1))] : []),
        step(t('options.button.expiries'), { ...place, expiry: undefined }),
      ],
    ],
  };
}

export function strikeCard({ t }: Context, chain: Chain, strike: Decimal): Card {
  const { place } = chain;
  const pair = chain.at(strike);
  const shown = (value: Decimal | undefined): string => (value ? exact(value) : t('options.chain.nobody'));
  return {
    title: chain.title,
    rows: [
      ...underlyingRows(chain),
      ...pair.map(
        ({ market, ticker }): Row => [
          market.symbol,
          `${tickerText(t, market.option.type, ticker)} · ${t('options.chain.touch', { bid: shown(ticker?.bid), ask: shown(ticker?.ask) })}`,
        ],
      ),
    ],
    notes: [t('options.chain.marks', { coin: place.market })],
    buttons: [
      ...pair.map(({ market }) =>
        (['buy', 'sell'] as const).map((side) => ({
          label: t(`options.button.${side}.${market.option.type}`),
          run: commandOn(`options_size ${side}`, place.venue, market),
          shared: true,
        })),
      ),
      [step(t('options.button.strikes'), { ...place, strike }, 'options_strikes')],
    ],
  };
}
