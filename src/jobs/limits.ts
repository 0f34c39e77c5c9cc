import { raiseCard, trippedCard } from '../cards/limits.ts';
import { findKey } from '../keys/keys.ts';
import { MINUTE } from '../lib/time.ts';
import { guardTripped, sampleGuards } from '../trading/guard.ts';
import { applyDueRaises, pendingRaises, raiseAsked } from '../trading/raises.ts';
import { definePresenter, type Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const limitTasks: Task[] = [
  { name: 'raises', every: MINUTE, run: applyDueRaises },
  { name: 'guards', every: MINUTE, run: sampleGuards },
];

export const limitPresenters: Presenter[] = [
  definePresenter({
    kind: raiseAsked,
    async present(context, { keyId }) {
      const [key, raises] = await Promise.all([findKey(context.db, keyId), pendingRaises(context.db, keyId)]);
      return key && raises.length > 0 ? raiseCard(context, key, raises) : undefined;
    },
  }),
  definePresenter({ kind: guardTripped, present: trippedCard }),
];
