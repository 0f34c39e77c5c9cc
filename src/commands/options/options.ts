import Big from 'big.js';
import { commandOn } from '../../cards/actions.ts';
import type { Button, Card } from '../../cards/card.ts';
import { date, dateTime, exact } from '../../cards/format.ts';
import { inRows } from '../../cards/pages.ts';
import { venueLabel } from '../../cards/venue.ts';
import { findMarket } from '../../input/market.ts';
import { type ChainInput, parseChain } from '../../input/options.ts';
import { parseOrder } from '../../input/order.ts';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import { Problem } from '../../lib/problem.ts';
import { onVenueOption, requireMarket } from '../arguments.ts';
import { type Context, defineCommand } from '../command.ts';
import { venueFor } from '../market/subject.ts';
import { type Chain, chainCard, type Listed, line, step, strikeCard } from './chain.ts';
import { elsewhere } from './elsewhere.ts';

const MOST_BUTTONS = 25;
/** Multiples of the smallest order. */
const SIZES = [1, 2, 5, 10, 50, 100];

export const options = defineCommand({
  name: 'options',
  description: 'options.command.options',
  examples: ['/options', '/options ETH'],
  access: 'anyone',
  audience: 'anyone',
  options: [
    { name: 'coin', description: 'options.option.coin' },
    { name: 'expiry', description: 'options.option.expiry' },
    { name: 'strike', description: 'options.option.strike' },
    onVenueOption,
  ],
  parse: parseChain,
  run: (context, input) =>
    browse(context, input, (chain, strike) =>
      strike && chain.strikes.includes(strike) ? strikeCard(context, chain, strike) : chainCard(context, chain, strike),
    ),
});

/** The strikes around a given one. */
export const optionStrikes = defineCommand({
  ...options,
  name: 'options_strikes',
  internal: true,
  examples: undefined,
  run: (context, input) => browse(context, input, (chain, strike) => chainCard(context, chain, strike)),
});

/** Asks in contracts: a few dollars of premium can be a great many options sold. */
export const optionSize = defineCommand({
  name: 'options_size',
  description: 'options.command.options',
  access: 'anyone',
  audience: 'anyone',
  internal: true,
  parse(text) {
    const [side, ...rest] = text.split(' ');
    return { side: side === 'buy' ? 'buy' : 'sell', ...parseOrder(rest.join(' ')) };
  },
  async run(context, { side, ...input }) {
    const { t, venues } = context;
    const venueId = await venueFor(context, input);
    const market = requireMarket(await venues.markets(venueId), input.market ?? '', 'option');
    const { symbol, base } = market;
    const sizes = SIZES.map((times) => decimal(Big(market.minSize ?? market.lot).times(times)));
    const order = (value: Decimal): string =>
      commandOn(side, venueId, market, { amount: { unit: 'coin', value, coin: symbol } });
    return {
      title: `${t(side === 'buy' ? 'options.chain.buySize' : 'options.chain.sellSize', { symbol })} · ${venueLabel(t, venues, venueId)}`,
      notes: [
        t('options.chain.contract', { coin: base }),
        t('trade.ask.orType', { example: `/${side} 1 ${symbol} on ${venueId}` }),
      ],
      buttons: inRows(sizes.map((size) => ({ label: exact(size), run: order(size), shared: true }))),
    };
  },
});

/** Asks for the coin and the expiry where they are missing, and then shows their chain. */
async function browse(
  context: Context,
  input: ChainInput,
  show: (chain: Chain, strike?: Decimal) => Card,
): Promise<Card> {
  const { t, venues, clock } = context;
  const venue = await venueFor(context, input);
  const source = (await venues.get(venue)).options;
  if (!source) return elsewhere(context, 'options', venue, (id) => line('options', { ...input, venue: id }));

  const markets = await venues.markets(venue);
  const live = markets.filter((market): market is Listed => (market.option?.expiresAt ?? 0) > clock());
  if (live.length === 0) throw new Problem('options.lacks.options', { venue: venues.name(venue) });
  const titled = (title: string): string => `${title} · ${venueLabel(t, venues, venue)}`;
  const ask = (title: string, buttons: Button[]): Card => ({
    title: titled(title),
    buttons: inRows(buttons.slice(0, MOST_BUTTONS), Math.max(3, Math.ceil(Math.min(buttons.length, MOST_BUTTONS) / 5))),
  });

  const coins = [...new Set(live.map(({ base }) => base))].sort();
  if (!input.market)
    return ask(
      t('options.chain.whichCoin'),
      coins.map((market) => step(market, { ...input, market, venue })),
    );
  const named = findMarket(markets, input.market);
  const coin = named?.base ?? input.market;
  const ofCoin = live.filter(({ base }) => base === coin);
  if (ofCoin.length === 0) throw new Problem('options.chain.noCoin', { coin, coins: coins.join(', ') });

  const { expiry, strike } = named?.option
    ? { expiry: date(named.option.expiresAt), strike: named.option.strike }
    : input;
  const days = [...new Set(ofCoin.map(({ option }) => date(option.expiresAt)))].sort();
  if (!expiry) {
    return ask(
      t('options.chain.whichExpiry', { coin }),
      days.map((day) => step(day, { market: coin, expiry: day, strike, venue })),
    );
  }
  const series = ofCoin.filter(({ option }) => date(option.expiresAt) === expiry);
  if (!series[0]) throw new Problem('options.chain.noExpiry', { coin, expiry, days: days.slice(0, 12).join(', ') });

  const tickers = await source.tickers(series);
  const chain: Chain = {
    place: { market: coin, expiry, venue },
    title: titled(t('options.chain.title', { coin, time: dateTime(series[0].option.expiresAt) })),
    strikes: [...new Set(series.map(({ option }) => option.strike))].sort((a, b) => Big(a).cmp(b)),
    underlying: tickers[0]?.underlying,
    at: (wanted) =>
      series
        .filter(({ option }) => option.strike === wanted)
        .sort((a, b) => a.option.type.localeCompare(b.option.type))
        .map((market) => ({ market, ticker: tickers.find(({ marketId }) => marketId === market.id) })),
  };
  return show(chain, strike);
}
