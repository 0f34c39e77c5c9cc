import Big from 'big.js';
import * as z from 'zod';
import { memo } from '../../lib/memo.ts';
import { Problem } from '../../lib/problem.ts';
import { MINUTE } from '../../lib/time.ts';
import { zDecimal } from '../answer.ts';
import { crossRate, type Fx, type Rate, type Rates, type Token } from '../fx.ts';
import type { Market } from '../market.ts';
import type { MarketData, VenueContext } from '../venue.ts';
import { type Api, zAddress, zDecimals } from './api.ts';
import { DEPLOYMENTS } from './networks.ts';

export type Listed = Token & { address: string };

const Side = z.object({ address: z.string(), decimals: z.number(), currency: z.string() });
const Wire = z.object({ base: Side, quote: Side });
export const wireOf = (market: Market): z.infer<typeof Wire> => Wire.parse(market.wire);

const Tokens = z.object({
  tokens: z.array(
    z.object({
      symbol: z.string(),
      currency: z.string().toUpperCase(),
      address: zAddress,
      decimals: zDecimals,
      min_trade_amount: zDecimal.nullish(),
    }),
  ),
});

const Markets = z.object({
  markets: z.array(
    z.object({
      base_address: zAddress,
      quote_address: zAddress,
      tick_precision: zDecimals,
      quantity_precision: zDecimals,
      price_step: zDecimal.nullish(),
      amount_step: zDecimal.nullish(),
      min_ask_amount: zDecimal.nullish(),
      min_bid_quote_amount: zDecimal.nullish(),
    }),
  ),
});

const zRate = zDecimal.refine((rate) => Big(rate).gt(0));
const FxRate = z.object({ rate: zRate, rate_24h_ago: zRate.nullish().catch(undefined) });

const Config = z.object({ chain_id: z.coerce.number(), sera_address: zAddress, sor_address: zAddress.nullish() });
const Health = z.object({
  status: z.string(),
  executor_id: z.int().min(0).max(15),
  relayer_executor_id: z.number().nullish(),
  signature_ready: z.boolean().nullish(),
});

export interface PublicData extends MarketData, Pick<Fx, 'rates'> {
  tokens(): Promise<Listed[]>;
  /** The id that orders have to name. Throws while Sera is unfit to trade, or names other contracts than ours. */
  executorId(): Promise<number>;
}

export function createMarketData(api: Api, { network, clock }: VenueContext): PublicData {
  const { chainId, sera, router, knownTokens } = DEPLOYMENTS[network];
  const lists = memo<Listed[]>(clock, 10 * MINUTE);
  const configs = memo<z.infer<typeof Config>>(clock, 10 * MINUTE);

  const tokens = (): Promise<Listed[]> =>
    lists('tokens', async () =>
      (await api.read('/tokens', Tokens)).tokens
        .filter(({ symbol, address }) => (knownTokens[symbol.toUpperCase()] ?? address) === address)
        .map(({ min_trade_amount, ...token }) => ({ ...token, minimum: min_trade_amount ?? '0' })),
    );

  async function perDollar(currency: string): Promise<Rate> {
    if (currency === 'USD') return { price: '1', dayAgoPrice: '1' };
    const { rate, rate_24h_ago } = await api.read(`/fx/rate?base=USD&quote=${encodeURIComponent(currency)}`, FxRate);
    return { price: rate, dayAgoPrice: rate_24h_ago ?? undefined };
  }

  /** Each call gives one rate. Crossing through the dollar takes one for each currency rather than for each pair. */
  async function rates(currencies: string[]): Promise<Rates> {
    const reads = await Promise.allSettled(
      [...new Set(currencies)].map(async (currency) => [currency, await perDollar(currency)] as const),
    );
    const found = reads.flatMap((read) => (read.status === 'fulfilled' ? [read.value] : []));
    const failed = reads.find((read) => read.status === 'rejected');
    if (failed && found.every(([currency]) => currency === 'USD')) throw failed.reason;
    return new Map(found);
  }

  return {
    tokens,
    rates,

    async markets() {
      const [listed, { markets }] = await Promise.all([tokens(), api.read('/markets', Markets)]);
      const byAddress = new Map(listed.map((token) => [token.address, token]));
      return markets.flatMap((row) => {
        const [base, quote] = [byAddress.get(row.base_address), byAddress.get(row.quote_address)];
        return base && quote ? [marketOf(row, base, quote)] : [];
      });
    },

    book: () => Promise.reject(new Problem('sera.noBook')),

    async prices(markets) {
      // Two tokens of one currency would always read 1, whatever became of either peg.
      const pairs = markets
        .map((market) => ({ marketId: market.id, ...wireOf(market) }))
        .filter(({ base, quote }) => base.currency !== quote.currency);
      const known = await rates(pairs.flatMap(({ base, quote }) => [base.currency, quote.currency]));
      return pairs.flatMap(({ marketId, base, quote }) => {
        const rate = crossRate(known, base.currency, quote.currency);
        return rate ? [{ marketId, ...rate }] : [];
      });
    },

    async executorId() {
      const [config, health] = await Promise.all([
        configs('config', () => api.read('/config', Config)),
        api.read('/health', Health),
      ]);
      if (config.chain_id !== chainId || config.sera_address !== sera || (config.sor_address ?? router) !== router) {
        throw new Problem('sera.otherContracts');
      }
      const { status, signature_ready, executor_id, relayer_executor_id } = health;
      if (status !== 'healthy' || signature_ready === false || (relayer_executor_id ?? executor_id) !== executor_id) {
        throw new Problem('sera.unhealthy');
      }
      return executor_id;
    },
  };
}

function marketOf(row: z.infer<typeof Markets>['markets'][number], base: Listed, quote: Listed): Market {
  const symbol = `${base.symbol}/${quote.symbol}`;
  return {
    id: symbol.toUpperCase(),
    symbol,
    kind: 'spot',
    base: base.symbol,
    quote: quote.symbol,
    lot: row.amount_step ?? Big(`1e-${row.quantity_precision}`).toFixed(),
    tick: row.price_step ?? Big(`1e-${row.tick_precision}`).toFixed(),
    minSize: row.min_ask_amount ?? undefined,
    minValue: row.min_bid_quote_amount ?? undefined,
    // Sera publishes no fee rates, and no card shows these.
    takerFee: '0',
    makerFee: '0',
    wire: { fx: true, base: Side.parse(base), quote: Side.parse(quote) },
  };
}
