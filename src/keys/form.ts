import Big from 'big.js';
import type { Hex } from 'viem';
import { type Decimal, decimal } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import type { Field } from '../venues/link.ts';
import type { Limits } from './keys.ts';

export type Entries = Record<string, string>;

/** What the link page sends. Each step reads the parts that it needs. */
export interface Form {
  address?: Hex;
  chainId?: number;
  method?: number;
  options?: Entries;
  limits?: Entries;
  signatures?: Hex[];
  credentials?: Entries;
}

export interface Wallet {
  address: Hex;
  chainId: number;
}

const MAX_DOLLARS = 1_000_000_000;
const MAX_LEVERAGE = 1000;

export function readWallet({ address, chainId }: Form, requiredChain: number | undefined): Wallet {
  if (!address || !chainId) throw new Problem('link.error.noWallet');
  if (requiredChain && chainId !== requiredChain) throw new Problem('link.error.wrongChain', { chain: requiredChain });
  return { address, chainId };
}

/** The declared fields that were filled in, without the spaces and invisible marks that come along with a paste. */
export function readFields(fields: Field[] = [], entries: Entries = {}): Entries {
  const values: Entries = {};
  for (const { name, type, optional } of fields) {
    const value = (entries[name] ?? '').replace(/\p{Cf}/gu, '').trim();
    if (type === 'checkbox' ? value === 'true' : value !== '') values[name] = value;
    else if (!optional) throw new Problem(type === 'checkbox' ? 'link.error.unticked' : 'link.error.empty', { field: name });
  }
  return values;
}

/** A limit that is not given stays as in `current`. */
export function readLimits(entries: Entries | undefined, current: Limits): Limits {
  const { maxOrder = current.maxOrder, maxDay = current.maxDay, maxLeverage = `${current.maxLeverage}` } = entries ?? {};
  return {
    maxOrder: readDollars(maxOrder, 'maxOrder'),
    maxDay: readDollars(maxDay, 'maxDay'),
    maxLeverage: readLeverage(maxLeverage),
  };
}

const tidy = (typed: string): string => typed.normalize('NFKC').replace(/\s/g, '').toLowerCase();

function readDollars(typed: string, field: string): Decimal {
  // Three digits after a point may be thousands, and fewer after a comma may be cents: neither is guessed at.
  const [, digits, thousands] = tidy(typed).match(/^\$?((?:\d+|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d{1,2})?)(k)?$/) ?? [];
  const value = Big(digits?.replaceAll(',', '') ?? 0).times(thousands ? 1000 : 1);
  if (value.lt(1) || value.gt(MAX_DOLLARS)) throw new Problem('link.error.dollars', { field, most: MAX_DOLLARS });
  return decimal(value);
}

function readLeverage(typed: string): number {
  const value = Number(tidy(typed).match(/^(\d+)[x×]?$/)?.[1] ?? 0);
  if (value < 1 || value > MAX_LEVERAGE) {
    throw new Problem('link.error.leverage', { field: 'maxLeverage', most: MAX_LEVERAGE });
  }
  return value;
}
