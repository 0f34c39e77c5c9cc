import Big from 'big.js';
import * as z from 'zod';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import { zDecimal } from '../answer.ts';
import { unbundle } from '../bundles.ts';
import type { Market } from '../market.ts';
import { type Api, zInteger, zList } from './api.ts';

/** Margin fractions are in ten-thousandths. */
export const WHOLE_MARGIN = 10_000;

const Listing = z.object({
  symbol: z.string(),
  market_id: zInteger,
  market_type: z.string(),
  status: z.string(),
  multiplier: zDecimal.default('1'),
  size_decimals: zInteger,
  price_decimals: zInteger,
  min_base_amount: zDecimal,
  min_quote_amount: zDecimal,
  taker_fee: zDecimal,
  maker_fee: zDecimal,
  default_initial_margin_fraction: zInteger,
  min_initial_margin_fraction: zInteger,
  maintenance_margin_fraction: zInteger,
  market_config: z.object({ market_margin_mode: zInteger.optional() }).optional(),
});
const Listings = z.object({ order_book_details: zList(Listing) });

const fromPercent = (percent: Decimal): Decimal => decimal(Big(percent).div(100));

/** Never from the proxy: a market's index and decimals decide what a signature means. */
export async function readMarkets(api: Api): Promise<Market[]> {
  const { order_book_details: listings } = await api.read('orderBookDetails', { filter: 'perp' }, Listings);
  return (
    listings
      .filter((each) => each.market_type === 'perp' && each.status === 'active' && each.min_initial_margin_fraction > 0)
      // With another multiplier, Lighter's app shows sizes and prices that differ from the ones that are signed.
      .filter(({ multiplier }) => multiplier === '1')
      .map(toMarket)
  );
}

function toMarket(listing: z.infer<typeof Listing>): Market {
  return {
    id: String(listing.market_id),
    symbol: listing.symbol,
    kind: 'perp',
    ...unbundle(listing.symbol),
    quote: 'USDC',
    lot: decimal(`1e-${listing.size_decimals}`),
    tick: decimal(`1e-${listing.price_decimals}`),
    minSize: listing.min_base_amount,
    minValue: listing.min_quote_amount,
    // Reported by other projects, for limit orders.
    priceBand: '0.05',
    maxLeverage: Math.floor(WHOLE_MARGIN / listing.min_initial_margin_fraction),
    maintenanceRate: decimal(Big(listing.maintenance_margin_fraction).div(WHOLE_MARGIN)),
    takerFee: fromPercent(listing.taker_fee),
    makerFee: fromPercent(listing.maker_fee),
    wire: {
      defaultLeverage: Math.round(WHOLE_MARGIN / listing.default_initial_margin_fraction),
      isolatedOnly: listing.market_config?.market_margin_mode === 1,
    },
  };
}
