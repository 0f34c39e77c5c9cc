import type { Market, Ticker } from './market.ts';
import type { Venue } from './venue.ts';

/** The venues that this deployment has enabled. */
export interface Venues {
  /** In the operator's order. */
  ids: string[];
  name(id: string): string;
  /** Its name with PAPER or TESTNET where that applies. Every card about an account shows this. */
  mode(id: string): 'paper' | 'simulated' | 'testnet' | 'mainnet';
  get(id: string): Promise<Venue>;
  /** Cached in memory and in Postgres. */
  markets(id: string): Promise<Market[]>;
  /** At most two seconds old. */
  prices(id: string, markets: Market[]): Promise<Ticker[]>;
}
