import { connectedCard, endedCard, expiringCard, revokedCard, sharedWalletCard } from '../cards/keys.ts';
import { eraseReleasedKeys } from '../keys/disconnect.ts';
import { findKey } from '../keys/keys.ts';
import { linkingOf, pruneLinks } from '../keys/links.ts';
import { keyConnected, keyEnded, keyExpiring, keyRevoked, walletShared } from '../keys/notices.ts';
import { checkDueKeys, endExpiredKeys, warnOfExpiry } from '../keys/upkeep.ts';
import { MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { withPriority } from '../venues/http.ts';
import { definePresenter, type Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const keyTasks: Task[] = [
  { name: 'end-expired-keys', every: MINUTE, run: endExpiredKeys },
  { name: 'warn-of-expiry', every: 10 * MINUTE, run: warnOfExpiry },
  { name: 'check-keys', every: MINUTE, run: (services) => withPriority('background', () => checkDueKeys(services)) },
  { name: 'erase-keys', run: eraseReleasedKeys },
  { name: 'prune-links', every: 10 * MINUTE, run: pruneLinks },
];

const stopsEnd = async (services: Services, venue: string): Promise<boolean> =>
  (await linkingOf(services, venue)).stopsEndWithKey === true;

export const keyPresenters: Presenter[] = [
  definePresenter({
    kind: keyConnected,
    async present(context, { keyId, replacedId, stops }) {
      const key = await findKey(context.db, keyId);
      const replaced = replacedId ? await findKey(context.db, replacedId) : undefined;
      if (!key) return undefined;
      const { fx } = await context.venues.get(key.venue);
      const unrevoked = replaced?.releasedAt === null ? replaced : undefined;
      return connectedCard(context, key, { stops, unrevoked }, fx !== undefined);
    },
  }),
  definePresenter({
    kind: walletShared,
    present: async (context, shared) =>
      sharedWalletCard(context, shared, (await linkingOf(context, shared.venue)).keysPage),
  }),
  definePresenter({
    kind: keyExpiring,
    async present(context, { keyId }) {
      const key = await findKey(context.db, keyId);
      if (key?.status !== 'active' || !key.expiresAt) return undefined;
      return expiringCard(context, key, key.expiresAt, await stopsEnd(context, key.venue));
    },
  }),
  definePresenter({
    kind: keyEnded,
    async present(context, { keyId, ending }) {
      const key = await findKey(context.db, keyId);
      return key && endedCard(context, key, ending, await stopsEnd(context, key.venue));
    },
  }),
  definePresenter({
    kind: keyRevoked,
    async present(context, { keyId }) {
      const key = await findKey(context.db, keyId);
      return key && revokedCard(context, key);
    },
  }),
];
