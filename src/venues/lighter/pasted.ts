import { Problem } from '../../lib/problem.ts';
import { SECOND } from '../../lib/time.ts';

/** Without the spaces, line breaks, quotes and full-width forms that come with typing or pasting. */
const clean = (typed = ''): string => typed.normalize('NFKC').replace(/[\s"']/g, '');

export function parseAccount(typed: string | undefined): number {
  const digits = clean(typed).replace(/^#|,/g, '');
  if (!/^\d{1,15}$/.test(digits)) throw new Problem('lighter.link.badAccount', { field: 'account' });
  return Number(digits);
}

export function parseSecret(typed: string | undefined): string {
  const digits = clean(typed).toLowerCase().replace(/^0x/, '');
  if (/^[0-9a-f]{80}$/.test(digits)) return digits;
  const isWalletKey = /^[0-9a-f]{64}$/.test(digits);
  throw new Problem(isWalletKey ? 'lighter.link.walletKey' : 'lighter.link.badKey', { field: 'privateKey' });
}

export function parseToken(typed: string | undefined): { token: string; account: number; expiresAt: number } {
  const [token, account, expiry] = /^ro:(\d{1,15}):(?:single|all):(\d{1,11}):[0-9a-fA-F]+$/.exec(clean(typed)) ?? [];
  if (!token) throw new Problem('lighter.link.badToken', { field: 'token' });
  return { token, account: Number(account), expiresAt: Number(expiry) * SECOND };
}
