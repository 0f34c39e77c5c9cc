import Big from 'big.js';
import * as z from 'zod';
import { decimal } from '../../lib/decimal.ts';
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
    }),
  ),
});

const SpotMeta = z.object({
  universe: z.array(z.object({ name: z.string(), index: z.int(), tokens: z.tuple([z.int(), z.int()]) })),
  tokens: z.array(z.object({ name: z.string(), index: z.int(), szDecimals: z.int() })),
});

const SPOT_ASSET_OFFSET = 10_000;
const ISOLATED_MODES = ['strictIsolated', 'noCross'];

export async function readMarkets(api: Api): Promise<Market[]> {
  const [perps, spot] = await Promise.all([
    api.info({ type: 'meta' }, PerpMeta),
    api.info({ type: 'spotMeta' }, SpotMeta),
  ]);
  return [...perpMarkets(perps), ...spotMarkets(spot)];
}

/** A price has at most five significant digits, and shares a fixed number of decimals with the size. */
export function steps(kind: 'perp' | 'spot', szDecimals: number): Pick<Market, 'lot' | 'tick' | 'priceDigits'> {
  const priceDecimals = Math.max(0, (kind === 'perp' ? 6 : 8) - szDecimals);
  return { lot: decimal(`1e-${szDecimals}`), tick: decimal(`1e-${priceDecimals}`), priceDigits: 5 };
}

function perpMarkets({ universe }: z.infer<typeof PerpMeta>): Market[] {
  // An asset's id is its position in the list, delisted entries included.
  return universe.flatMap((perp, asset): Market[] => {
    if (perp.isDelisted) return [];
    const isThousand = /^k[A-Z]/.test(perp.name);
    return [
      {
        id: perp.name,
        symbol: perp.name,
        kind: 'perp',
        base: isThousand ? perp.name.slice(1) : perp.name,
        quote: 'USDC',
        ...(isThousand && { multiplier: 1000 }),
        ...steps('perp', perp.szDecimals),
        minValue: '10',
        maxLeverage: perp.maxLeverage,
        // Half of the initial margin at the highest leverage.
        maintenanceRate: decimal(Big('0.5').div(perp.maxLeverage).round(8, Big.roundUp)),
        takerFee: '0.00045',
        makerFee: '0.00015',
        wire: { asset, isolatedOnly: !!perp.onlyIsolated || ISOLATED_MODES.includes(perp.marginMode ?? '') },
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
