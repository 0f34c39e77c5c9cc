import { shareCard } from '../cards/share.ts';
import { findShare, pruneShares, sharedNotice } from '../groups/shares.ts';
import { pruneTallies, tallyAccounts } from '../groups/tally.ts';
import { HOUR, MINUTE } from '../lib/time.ts';
import { findUser } from '../users/users.ts';
import { definePresenter, type Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const groupTasks: Task[] = [
  { name: 'leaderboards', every: MINUTE, run: (services) => tallyAccounts(services) },
  {
    name: 'prune groups',
    every: HOUR,
    async run(services) {
      await pruneTallies(services);
      await pruneShares(services.db, services.clock());
    },
  },
];

export const groupPresenters: Presenter[] = [
  definePresenter({
    kind: sharedNotice,
    async present(context, { id, amounts }) {
      const share = await findShare(context.db, id);
      const owner = share && (await findUser(context.db, share.userId));
      return share && owner && shareCard(context, share, owner.name, amounts);
    },
  }),
];
