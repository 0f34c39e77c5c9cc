import { defineNotice } from '../db/outbox.ts';
import type { ChatId } from '../lib/address.ts';
import type { Decimal } from '../lib/decimal.ts';

export interface Stop {
  symbol: string;
  kind: 'tp' | 'sl';
  price: Decimal;
}

/** The stops that ended with a replaced key, or `unread` when the venue would not list them. */
export type LostStops = Stop[] | 'unread';

export type Ending = 'expired' | 'revoked' | 'unsafe';

export const keyConnected = defineNotice<{ keyId: string; replacedId?: string; stops: LostStops }>('key-connected');
export const walletShared = defineNotice<{ venue: string; owner: string; by: { id: ChatId; name: string } }>(
  'wallet-shared',
);
export const keyExpiring = defineNotice<{ keyId: string }>('key-expiring');
export const keyEnded = defineNotice<{ keyId: string; ending: Ending }>('key-ended');
export const keyRevoked = defineNotice<{ keyId: string }>('key-revoked');
