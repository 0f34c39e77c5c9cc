import { Point } from '@scure/starknet';
import { Problem } from '../../lib/problem.ts';
import { toHex } from './stark.ts';

/** Keys and addresses lose their leading zeros, so any length up to 64 digits is a number to try. */
function digitsOf(typed = ''): string | undefined {
  const clean = typed.normalize('NFKC').replace(/[\s"']/g, '');
  return /^(?:0x)?([0-9a-f]{1,64})$/i.exec(clean)?.[1];
}

export function parseAccount(typed: string | undefined): string {
  const digits = digitsOf(typed);
  const field = 'account';
  if (digits?.length === 40) throw new Problem('paradex.link.walletAddress', { field });
  if (!digits || !Point.Fp.isValidNot0(BigInt(`0x${digits}`))) throw new Problem('paradex.link.badAccount', { field });
  return toHex(BigInt(`0x${digits}`));
}

export function parseSecret(typed: string | undefined): string {
  const secret = BigInt(`0x${digitsOf(typed) ?? 0}`);
  const field = 'privateKey';
  if (secret === 0n) throw new Problem('paradex.link.badKey', { field });
  // The Stark curve is smaller than Ethereum's, so most wallet keys do not fit it.
  if (secret >= Point.Fn.ORDER) throw new Problem('paradex.link.walletKey', { field });
  return toHex(secret);
}
