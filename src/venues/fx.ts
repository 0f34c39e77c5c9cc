import Big from 'big.js';
import { type Decimal, decimal } from '../lib/decimal.ts';
import type { JsonObject } from '../lib/json.ts';
import type { Access } from './account.ts';
import type { AnyAction } from './action.ts';
import type { Market } from './market.ts';

/** A stablecoin. */
export interface Token {
  symbol: string;
  /** The ISO code of the currency that it follows. */
  currency: string;
  decimals: number;
  /** The least that a trade may spend of it. */
  minimum: Decimal;
}

/** A reference rate between currencies, not a price that anyone offers. */
export type Rate = { price: Decimal; dayAgoPrice?: Decimal };

/** Units of each currency for one dollar. */
export type Rates = Map<string, Rate>;

/** Good for one swap, whole or not at all. */
export interface SwapQuote {
  /** The least that arrives, after fees and gas. */
  least: Decimal;
  /** In the token that is paid. */
  gas?: Decimal;
  validUntil: number;
  /** Handed back in the context of the swap, which is an `ioc` sale of the token that is paid. */
  context: JsonObject;
}

/** A venue that has this exchanges stablecoins, and marks each of its markets with `wire.fx`. */
export interface Fx {
  tokens(): Promise<Token[]>;
  /** A currency without a rate is left out. */
  rates(currencies: string[]): Promise<Rates>;
  quote(access: Access, pay: Token, receive: Token, amount: Decimal): Promise<SwapQuote>;
}

export type Sum = { asset: string; amount: Decimal };

/** An order on an FX market as its trader thinks of it. It is kept in the order's context. */
export type Exchange = {
  pay: Sum;
  receive: Sum;
  /** The reference rate when the card was made: units received for one paid. */
  reference: Decimal;
  gas?: Decimal;
};

export const isFx = (market: Market): boolean => market.wire.fx === true;

export const exchangeOf = ({ context }: AnyAction): Exchange | undefined => context?.exchange as Exchange | undefined;

/** Units of `quote` for one of `base`. */
export function crossRate(rates: Rates, base: string, quote: string): Rate | undefined {
  const [from, to] = [rates.get(base), rates.get(quote)];
  if (!from || !to) return undefined;
  const ratio = (above: Decimal, below: Decimal): Decimal => decimal(Big(above).div(below).prec(10));
  return {
    price: ratio(to.price, from.price),
    dayAgoPrice: to.dayAgoPrice && from.dayAgoPrice && ratio(to.dayAgoPrice, from.dayAgoPrice),
  };
}
