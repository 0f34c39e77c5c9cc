import Big from 'big.js';
import * as z from 'zod';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import { zDecimal } from '../answer.ts';
import type { Market } from '../market.ts';
import type { Api } from './api.ts';
import { assetName, DOLLARS } from './names.ts';

export const PerpMeta = z.object({
  universe: z.array(
    z.object({
      name: z.string(),
      szDecimals: z.int(),
      maxLeverage: z.int().positive(),
      isDelisted: z.boolean().optional(),
      onlyIsolated: z.boolean().optional(),
      marginMode: z.string().optional(),
      growthMode: z.string().nullish(),
      deployerFeeScale: zDecimal.nullish(),
    }),
  ),
  collateralToken: z.int().optional(),
});
type PerpMeta = z.infer<typeof PerpMeta>;

/** A builder's dex (HIP-3), at its position in `perpDexs`. */
export interface Dex {
  name: string;
  position: number;
  deployerFeeScale?: Decimal | null;
  meta: PerpMeta;
}

const SpotMeta = z.object({
  universe: z.array(z.object({ name: z.string(), index: z.int(), tokens: z.tuple([z.int(), z.int()]) })),
  tokens: z.array(z.object({ name: z.string(), index: z.int(), szDecimals: z.int() })),
});

const SPOT_ASSET_OFFSET = 10_000;
const DEX_ASSET_OFFSET = 100_000;
const ASSETS_PER_DEX = 10_000;
const ISOLATED_MODES = ['strictIsolated', 'noCross'];

export async function readMarkets(api: Api, listing: Promise<Dex[]>): Promise<Market[]> {
  const [perps, spot, dexes] = await Promise.all([
    api.info({ type: 'meta' }, PerpMeta),
    api.info({ type: 'spotMeta' }, SpotMeta),
    listing,
  ]);
  const onDexes = dexes.flatMap((dex) => {
    const collateral = spot.tokens.find(({ index }) => index === (dex.meta.collateralToken ?? 0))?.name;
    return collateral && DOLLARS.has(collateral) ? perpMarkets(dex.meta, collateral, dex) : [];
  });
  return [...perpMarkets(perps, 'USDC'), ...spotMarkets(spot), ...onDexes];
}

/** A price has at most five significant digits, and shares a fixed number of decimals with the size. */
export function steps(kind: 'perp' | 'spot', szDecimals: number): Pick<Market, 'lot' | 'tick' | 'priceDigits'> {
  const priceDecimals = Math.max(0, (kind === 'perp' ? 6 : 8) - szDecimals);
  return { lot: decimal(`1e-${szDecimals}`), tick: decimal(`1e-${priceDecimals}`), priceDigits: 5 };
}

/** The venue's formula: the deployer's share comes on top, and growth mode takes off nine tenths. */
function feeScale(perp: PerpMeta['universe'][number], dex: Dex): Big {
  const share = Big(perp.deployerFeeScale ?? dex.deployerFeeScale ?? 1);
  return (share.lt(1) ? share.plus(1) : share.times(2)).times(perp.growthMode === 'enabled' ? '0.1' : 1);
}

function perpMarkets({ universe }: PerpMeta, quote: string, dex?: Dex): Market[] {
  const offset = dex ? DEX_ASSET_OFFSET + ASSETS_PER_DEX * dex.position : 0;
  // An asset's id is its position in the list, delisted entries included.
  return universe.flatMap((perp, position): Market[] => {
    if (perp.isDelisted) return [];
    const coin = perp.name.replace(/^.*:/, '');
    const isThousand = /^k[A-Z]/.test(coin);
    const scale = dex ? feeScale(perp, dex) : Big(1);
    return [
      {
        id: perp.name,
        symbol: perp.name,
        kind: 'perp',
        base: isThousand ? coin.slice(1) : coin,
        quote,
        ...(isThousand && { multiplier: 1000 }),
        ...steps('perp', perp.szDecimals),
        minValue: '10',
        maxLeverage: perp.maxLeverage,
        // Half of the initial margin at the highest leverage.
        maintenanceRate: decimal(Big('0.5').div(perp.maxLeverage).round(8, Big.roundUp)),
        takerFee: decimal(scale.times('0.00045')),
        makerFee: decimal(scale.times('0.00015')),
        wire: {
          asset: offset + position,
          isolatedOnly: !!perp.onlyIsolated || ISOLATED_MODES.includes(perp.marginMode ?? ''),
        },
      },
    ];
  });
}

/** Only pairs quoted in dollars, since amounts and limits are in dollars. */
function spotMarkets({ universe, tokens }: z.infer<typeof SpotMeta>): Market[] {
  const byIndex = new Map(tokens.map((token) => [token.index, token]));
  return universe.flatMap((pair): Market[] => {
    const token = byIndex.get(pair.tokens[0]);
    const quote = byIndex.get(pair.tokens[1])?.name;
    const base = token && assetName(token.name);
    if (!base || !quote || !DOLLARS.has(quote)) return [];
    return [
      {
        id: pair.name,
        symbol: `${base}/${quote}`,
        kind: 'spot',
        base,
        quote,
        ...steps('spot', token.szDecimals),
        minValue: '10',
        takerFee: '0.0007',
        makerFee: '0.0004',
        wire: { asset: SPOT_ASSET_OFFSET + pair.index },
      },
    ];
  });
}
