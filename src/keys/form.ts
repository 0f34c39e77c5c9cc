import Big from 'big.js';
import type { Hex } from 'viem';
import { parseLeverage, parseNumber, parsePercent, parseUsd } from '../input/values.ts';
import type { Decimal } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import type { Field } from '../venues/link.ts';
import type { Limits } from './keys.ts';

export const DRAWDOWN = { least: '0.01', most: '0.99' };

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

export function readWallet({ address, chainId }: Form, requiredChain: number | undefined): Wallet {
  if (!address || !chainId) throw new Problem('link.error.noWallet');
  if (requiredChain && chainId !== requiredChain)
    throw new Problem('link.script.switchChain', { chain: requiredChain });
  return { address, chainId };
}

/** The declared fields that were filled in, without the spaces and invisible marks that come along with a paste. */
export function readFields(fields: Field[] = [], entries: Entries = {}): Entries {
  const values: Entries = {};
  for (const { name, type, optional } of fields) {
    const value = (entries[name] ?? '').replace(/\p{Cf}/gu, '').trim();
    if (type === 'checkbox' ? value === 'true' : value !== '') {
      values[name] = type === 'amount' ? parseField(name, value, parseNumber) : value;
    } else if (!optional) throw new Problem('link.script.required', { field: name });
  }
  return values;
}

/** A limit that is not given stays as in `current`. */
export function readLimits(entries: Entries | undefined, current: Limits): Limits {
  function read<Name extends keyof Limits>(field: Name, parse: (typed: string) => Limits[Name]): Limits[Name] {
    const typed = entries?.[field];
    if (typed === undefined) return current[field];
    if (typed.trim() === '') throw new Problem('link.script.required', { field });
    return parseField(field, typed, parse);
  }
  return {
    maxOrder: read('maxOrder', parseUsd),
    maxDay: read('maxDay', parseUsd),
    maxLeverage: read('maxLeverage', parseLeverage),
  };
}

/** The drawdown guard's share: null switches it off, and without an entry it stays as it is. */
export function readDrawdown({ drawdown }: Entries = {}): Decimal | null | undefined {
  if (drawdown === undefined) return undefined;
  if (/^\s*(off)?\s*$/i.test(drawdown)) return null;
  const share = parseField('drawdown', drawdown, parsePercent);
  if (Big(share).gte(DRAWDOWN.least) && Big(share).lte(DRAWDOWN.most)) return share;
  throw new Problem('limits.problem.drawdown', { field: 'drawdown', text: drawdown.trim(), ...DRAWDOWN });
}

function parseField<T>(field: string, typed: string, parse: (typed: string) => T): T {
  try {
    return parse(typed);
  } catch (error) {
    throw error instanceof Problem ? new Problem(error.key, { ...error.values, field }) : error;
  }
}
