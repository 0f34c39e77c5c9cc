import * as z from 'zod';
import type { Clock } from '../../lib/time.ts';
import type { Access } from '../account.ts';
import type { CancelAction, Rejection, Result } from '../action.ts';
import { parseAnswer } from '../answer.ts';
import { RefusedError } from '../errors.ts';
import type { Venue } from '../venue.ts';
import { isCoolingDown } from '../wallet.ts';
import { findOrder } from './account.ts';
import { type Api, failureOf } from './api.ts';
import { cancelResult, limitResult, lookUp, swapResult } from './look-up.ts';
import { orderIdOf, Payload, swapOf } from './sign.ts';

const Placed = z.object({ order_id: z.string() });
const Swapped = z.object({ success: z.boolean(), trade_id: z.string().nullish() });
const Cancelled = z.object({ status: z.literal('ok') });
const Ids = z.array(z.unknown()).catch([]);
const Swept = z.object({ cancelled: z.array(z.unknown()), failed: Ids, skipped_cooldown: Ids });

const MOST_REMEMBERED = 1000;

const cooldown = (): RefusedError => new RefusedError('other', 'The order is in its five-minute cancel cooldown.');

function orThrow<T extends Result | 'pending'>(found: T | Rejection): T {
  if (found !== 'pending' && found.status === 'rejected') throw new RefusedError(found.reason, found.detail);
  return found as T;
}

export function createSender(api: Api, clock: Clock): Pick<Venue, 'send' | 'lookUp'> {
  /** By client id. Only a short cut: a look-up also knows a swap by its quote. */
  const tradeIds = new Map<string, string>();

  /** One call cancels them all, so each later cancel of the same card finds its order gone and asks for nothing. */
  async function sweep(path: string, { orderId }: CancelAction, access: Access): Promise<Result | 'pending'> {
    const already = cancelResult(await findOrder(api, access, orderId).catch(() => undefined));
    if (already) return orThrow(already);
    const swept = await api.read(path, Swept, { method: 'DELETE', as: access });
    if (swept.cancelled.includes(orderId)) return { status: 'closed', orderId };
    if (swept.skipped_cooldown.includes(orderId)) throw cooldown();
    if (swept.failed.includes(orderId)) throw new RefusedError('other', 'The order could not be cancelled.');
    return 'pending';
  }

  async function cancel(path: string, body: string, { orderId }: CancelAction): Promise<Result> {
    const response = await api.call(path, { body });
    if (response.status !== 204) parseAnswer(response, Cancelled);
    return { status: 'closed', orderId };
  }

  return {
    async send({ action, payload, clientId }, access) {
      const { path, body } = Payload.parse(JSON.parse(payload));
      if (action.type === 'cancel') {
        return (body ? cancel(path, body, action) : sweep(path, action, access)).catch((error: unknown) => {
          // The cooldown is a 429 too.
          const isLimited = error instanceof RefusedError && error.reason === 'rateLimited';
          throw isLimited && isCoolingDown(action, clock()) ? cooldown() : error;
        });
      }

      const response = await api.call(path, { body });
      // Sera has taken it by now, so a read that fails must not pass for a refusal.
      const glance = (id: string): ReturnType<typeof findOrder> => findOrder(api, access, id).catch(() => undefined);
      if (action.type !== 'order' || !swapOf(action)) {
        parseAnswer(response, Placed);
        const orderId = orderIdOf(clientId);
        const row = await glance(orderId);
        return row ? orThrow(limitResult(row)) : { status: 'open', orderId };
      }

      const { success, trade_id } = parseAnswer(response, Swapped);
      if (!success) throw failureOf(response);
      if (!trade_id) return 'pending';
      if (tradeIds.size >= MOST_REMEMBERED) tradeIds.clear();
      tradeIds.set(clientId, trade_id);
      const row = await glance(trade_id);
      return row ? orThrow(swapResult(action, row)) : 'pending';
    },

    lookUp: (submission, access) =>
      lookUp(api, access, submission, { now: clock(), tradeId: tradeIds.get(submission.clientId) }),
  };
}
