import Big from 'big.js';
import { type Decimal, decimal, toStep } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import type { Services } from '../services.ts';
import type { Account } from '../venues/account.ts';
import type { OrderAction } from '../venues/action.ts';
import { crossRate, type Exchange, type Fx, type Token } from '../venues/fx.ts';
import { type Market, roundLimit, roundSize } from '../venues/market.ts';
import { type Desk, legFor } from './desk.ts';
import { watchGuard } from './guard.ts';
import { checkLimits } from './limits.ts';
import type { Proposal } from './order.ts';
import { MAX_THROUGH } from './pricing.ts';

export interface ExchangeRequest {
  pay: Token;
  receive: Token;
  /** Of the token that is paid. */
  amount: Decimal;
  /** Units received for one paid. With it the order rests until it can have that rate; without, it is a swap. */
  rate?: Decimal;
}

interface Priced {
  action: OrderAction;
  exchange: Omit<Exchange, 'reference'>;
}

const atom = ({ decimals }: Token): Decimal => decimal(`1e-${decimals}`);

/** A swap or a limit order between two stablecoins. Limits count what is paid, in dollars at the reference rate. */
export async function quoteExchange(
  services: Services,
  desk: Desk,
  fx: Fx,
  request: ExchangeRequest,
): Promise<Proposal> {
  const { pay, receive, amount, rate } = request;
  if (pay.symbol === receive.symbol) throw new Problem('fx.problem.sameToken', { asset: pay.symbol });
  if (!Big(amount).mod(atom(pay)).eq(0)) {
    throw new Problem('fx.problem.decimals', { asset: pay.symbol, decimals: pay.decimals });
  }
  checkMinimum(pay, amount);

  const checkDrawdown = watchGuard(services, desk);
  const [account, rates] = await Promise.all([
    desk.venue.account(desk.access),
    fx.rates([pay.currency, receive.currency]),
  ]);
  const reference = crossRate(rates, pay.currency, receive.currency)?.price;
  const perDollar = rates.get(pay.currency)?.price;
  if (!reference || !perDollar) throw new Problem('fx.problem.noRate', { pair: `${pay.currency}/${receive.currency}` });
  checkFunds(account, request);

  // The quote comes last, since its life is short.
  const { action, exchange } = await (rate ? limitOrder(desk, request, rate) : swap(desk, fx, request));
  const worst = Big(exchange.receive.amount).div(exchange.pay.amount);
  if (worst.lt(Big(1).minus(MAX_THROUGH).times(reference))) {
    const values = { rate: decimal(worst), reference, most: MAX_THROUGH, pay: pay.symbol, receive: receive.symbol };
    throw new Problem(rate ? 'fx.problem.poorLimit' : 'fx.problem.poorQuote', values);
  }

  const risk = { value: decimal(Big(exchange.pay.amount).div(perDollar).round(2, Big.roundUp)) };
  await checkLimits(services, desk.key, risk);
  await checkDrawdown(account);
  const context = { ...action.context, exchange: { ...exchange, reference } };
  return { kind: 'trade', legs: [legFor(services, desk, { ...action, context })], risk };
}

function checkMinimum({ symbol, minimum }: Token, amount: Big.BigSource): void {
  if (Big(amount).lt(minimum)) throw new Problem('fx.problem.belowMinimum', { asset: symbol, minimum });
}

/** A swap may draw on the wallet as well, and how much of that it can have is the venue's call. */
function checkFunds({ balances }: Account, { pay, amount, rate }: ExchangeRequest): void {
  const balance = balances.find(({ asset }) => asset === pay.symbol);
  const held = (rate ? balance?.free : balance?.total) ?? '0';
  if (Big(held).gte(amount)) return;
  throw new Problem(rate ? 'fx.problem.notDeposited' : 'fx.problem.notEnough', { asset: pay.symbol, amount, held });
}

/** A swap may be routed through other tokens, so it is a sale on a pair of its own, listed or not. */
async function swap({ access }: Desk, fx: Fx, { pay, receive, amount }: ExchangeRequest): Promise<Priced> {
  const { least, gas, validUntil, context } = await fx.quote(access, pay, receive, amount);
  const symbol = `${pay.symbol}/${receive.symbol}`;
  const market: Market = {
    ...{ id: symbol.toUpperCase(), symbol, kind: 'spot', base: pay.symbol, quote: receive.symbol },
    ...{ lot: atom(pay), tick: atom(receive), takerFee: '0', makerFee: '0', wire: { fx: true } },
  };
  const price = decimal(Big(least).div(amount).prec(10, Big.roundDown));
  return {
    action: {
      ...{ type: 'order', market, side: 'sell', size: amount, price, timeInForce: 'ioc', reduceOnly: false },
      context: { ...context, validUntil },
    },
    exchange: { pay: { asset: pay.symbol, amount }, receive: { asset: receive.symbol, amount: least }, gas },
  };
}

/** Rounded so that it never pays more than `amount`, nor at a worse rate than `rate`. */
async function limitOrder(desk: Desk, { pay, receive, amount }: ExchangeRequest, rate: Decimal): Promise<Priced> {
  const pairOf = (base: Token, quote: Token): Market | undefined =>
    desk.markets.find((each) => each.base === base.symbol && each.quote === quote.symbol);
  const market = pairOf(pay, receive) ?? pairOf(receive, pay);
  if (!market) throw new Problem('fx.problem.noMarket', { pay: pay.symbol, receive: receive.symbol });

  const side = market.base === pay.symbol ? 'sell' : 'buy';
  const price = roundLimit(market, side, side === 'sell' ? rate : Big(1).div(rate));
  if (Big(price).eq(0)) throw new Problem('trade.problem.belowTick', { symbol: market.symbol, tick: market.tick });
  const size = roundSize(market, side === 'sell' ? amount : Big(amount).div(price));
  const value = decimal(toStep(Big(size).times(price), atom(side === 'sell' ? receive : pay), 'down'));
  if (Big(value).eq(0)) throw new Problem('fx.problem.belowMinimum', { asset: market.base, minimum: market.lot });
  const [paid, received] = side === 'sell' ? [size, value] : [value, size];
  checkMinimum(pay, paid);

  const { context } = await desk.venue.terms(desk.access, market);
  return {
    action: { type: 'order', market, side, size, price, timeInForce: 'gtc', reduceOnly: false, context },
    exchange: { pay: { asset: pay.symbol, amount: paid }, receive: { asset: receive.symbol, amount: received } },
  };
}
