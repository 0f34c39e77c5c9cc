import { checkAlerts } from '../alerts/check.ts';
import { pruneCursors } from '../alerts/cursors.ts';
import { digestNotice, queueDigests } from '../alerts/digest.ts';
import { openMarket } from '../alerts/feeds/market.ts';
import { alertNotice } from '../alerts/fire.ts';
import { publicHttps } from '../alerts/webhooks/address.ts';
import { deliverWebhooks } from '../alerts/webhooks/deliver.ts';
import { burstCard, digestCard, firingCard } from '../cards/alerts-fired.ts';
import type { Attachment } from '../cards/card.ts';
import { marketChart } from '../cards/chart/market.ts';
import { DAY, SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { readSnapshot } from '../signals/snapshot.ts';
import { withPriority } from '../venues/http.ts';
import { definePresenter, type Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const alertTasks: Task[] = [
  {
    name: 'alerts',
    async run(services) {
      // The webhooks task ran beside this one, and the next tick may be far off.
      if ((await checkAlerts(services)) > 0) await deliverWebhooks(services, publicHttps);
    },
  },
  { name: 'digests', every: 30 * SECOND, run: queueDigests },
  { name: 'prune-alert-cursors', every: DAY, run: ({ db, clock }) => pruneCursors(db, clock()) },
];

export const alertPresenters: Presenter[] = [
  definePresenter({
    kind: alertNotice,
    async present(context, firing) {
      const { kind, venue, subject } = firing.condition;
      const attachment = kind === 'wallet' || kind === 'score' ? undefined : await chartOf(context, venue, subject);
      return { ...firingCard(context, firing), attachment };
    },
    merge: burstCard,
  }),
  definePresenter({
    kind: digestNotice,
    present: async (context, digest) =>
      context.clock() < digest.staleAt ? digestCard(context, digest, await readSnapshot(context)) : undefined,
  }),
];

/** It has no line at the level, so that a burst shares one picture. An alert goes without one rather than wait. */
const chartOf = (services: Services, venue: string, symbol: string): Promise<Attachment | undefined> =>
  withPriority('background', async () => {
    const opened = await openMarket(services, venue, symbol).catch(() => undefined);
    return opened?.market && marketChart(services, venue, opened.market, { interval: '5m' });
  });
