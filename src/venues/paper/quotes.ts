import type { Book, Market, Ticker } from '../market.ts';

export interface Quote extends Ticker {
  market: Market;
  /** Only where an order has to be matched. */
  book?: Book;
}

/** By market id. A market that is delisted or has no price is missing. */
export type Quotes = ReadonlyMap<string, Quote>;

/** All that the engine knows of the world outside an account. */
export interface Moment {
  now: number;
  quotes: Quotes;
}

export function toQuotes(markets: Market[], tickers: Ticker[], books: ReadonlyMap<string, Book>): Quotes {
  const byId = new Map(markets.map((market) => [market.id, market]));
  return new Map(
    tickers.flatMap((ticker) => {
      const market = byId.get(ticker.marketId);
      return market ? [[market.id, { ...ticker, market, book: books.get(market.id) }]] : [];
    }),
  );
}
