import Big from 'big.js';
import { type Hex, stringToHex } from 'viem';
import * as z from 'zod';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import type { Access } from '../account.ts';
import type { Side } from '../market.ts';

/** Every amount on the wire is a whole number of 10^-18. */
export const zX18 = z
  .string()
  .regex(/^-?\d+$/)
  .transform((value) => decimal(Big(value).times('1e-18')));

export const toX18 = (value: Decimal): bigint => BigInt(Big(value).times('1e18').toFixed());

/** An amount is negative to sell. */
export const unsign = (amount: Decimal): { side: Side; size: Decimal } => ({
  side: Big(amount).lt(0) ? 'sell' : 'buy',
  size: decimal(Big(amount).abs()),
});

export const NAME_BYTES = 12;

export const subaccountOf = ({ profile }: Pick<Access, 'profile'>): string => z.string().parse(profile.subaccount);

/** The owner's address, then the subaccount's name. It never holds our key's address. */
export const senderOf = (access: Pick<Access, 'owner' | 'profile'>): Hex =>
  `0x${access.owner.slice(2)}${stringToHex(subaccountOf(access), { size: NAME_BYTES }).slice(2)}`;

/** The name in a sender. */
export const zName = z
  .string()
  .regex(/^0x[0-9a-f]{64}$/)
  .transform((sender) => Buffer.from(sender.slice(42), 'hex').toString().replace(/\0+$/, ''));
