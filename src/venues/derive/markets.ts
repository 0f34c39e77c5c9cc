import Big from 'big.js';
import * as z from 'zod';
import { SECOND } from '../../lib/time.ts';
import { zDecimal } from '../answer.ts';
import type { Market } from '../market.ts';
import { type Api, readPages } from './api.ts';
import { CODES, orNothing } from './refusals.ts';

export const TYPES = { perp: 'perp', spot: 'erc20', option: 'option' } satisfies Record<Market['kind'], string>;

/** `Market.wire`. There are thousands of options, so it holds only what signing and the fee need. */
export const Wire = z.object({
  asset: z.string(),
  subId: z.string(),
  /** Dollars that a taker pays on each order. */
  baseFee: z.string(),
  /** The share of an option's price that its fee stays under. */
  feeCap: z.string().optional(),
});

const Instrument = z.object({
  instrument_name: z.string(),
  is_active: z.boolean(),
  base_currency: z.string(),
  quote_currency: z.string(),
  tick_size: zDecimal,
  amount_step: zDecimal,
  minimum_amount: zDecimal,
  maker_fee_rate: zDecimal,
  taker_fee_rate: zDecimal,
  base_fee: zDecimal,
  mark_price_fee_rate_cap: zDecimal.nullish(),
  base_asset_address: z.string(),
  base_asset_sub_id: z.string(),
  option_details: z.object({ expiry: z.number(), strike: zDecimal, option_type: z.enum(['C', 'P']) }).nullish(),
  perp_details: z
    .object({ srm_perp_margin_requirements: z.object({ max_leverage: zDecimal, mm_perp_req: zDecimal }).nullish() })
    .nullish(),
});
const Instruments = z.object({ instruments: z.array(Instrument) }).transform((page) => page.instruments);

export async function readMarkets(api: Api): Promise<Market[]> {
  const lists = await Promise.all(
    (['perp', 'spot', 'option'] as const).map(async (kind) => {
      const params = { instrument_type: TYPES[kind], expired: false };
      const rows = await readPages(api.public, 'public/get_all_instruments', params, Instruments).catch(
        orNothing(CODES.emptyListing),
      );
      return (rows ?? []).filter((row) => row.is_active).map((row) => toMarket(kind, row));
    }),
  );
  return lists.flat();
}

function toMarket(kind: Market['kind'], row: z.infer<typeof Instrument>): Market {
  const { instrument_name: id, base_currency: base, quote_currency: quote, option_details: option } = row;
  const margin = row.perp_details?.srm_perp_margin_requirements;
  const feeCap = row.mark_price_fee_rate_cap;
  return {
    id,
    // The venue writes a strike of 0.5 as `0_5`.
    symbol: { perp: base, spot: `${base}/${quote}`, option: id.replace(/(?<=\d)_(?=\d)/, '.') }[kind],
    kind,
    base,
    quote,
    lot: row.amount_step,
    tick: row.tick_size,
    minSize: row.minimum_amount,
    takerFee: row.taker_fee_rate,
    makerFee: row.maker_fee_rate,
    ...(margin && {
      maxLeverage: Big(margin.max_leverage).round(0, Big.roundDown).toNumber(),
      maintenanceRate: margin.mm_perp_req,
    }),
    ...(option && {
      option: {
        type: option.option_type === 'C' ? 'call' : 'put',
        strike: option.strike,
        expiresAt: option.expiry * SECOND,
      },
    }),
    wire: {
      asset: row.base_asset_address,
      subId: row.base_asset_sub_id,
      baseFee: row.base_fee,
      ...(option && feeCap && feeCap !== '0' && { feeCap }),
    },
  };
}
