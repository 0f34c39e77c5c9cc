import { problemText } from '../cards/problem.ts';
import { findCard, type Press } from '../chat/buttons.ts';
import type { Reply } from '../chat/request.ts';
import { checkLimits } from '../trading/limits.ts';
import type { Order } from '../trading/order.ts';
import { closeCard, keyOf, loadOrder } from '../trading/orders.ts';
import { answer, runStored, type Turn, toast } from './dispatch.ts';

/** Any press but a Confirm that was claimed. */
export function handlePress(turn: Turn, press: Press | undefined): Promise<Reply> | Reply {
  if (!press) return toast(turn.context, 'chat.press.gone');
  return 'orderId' in press ? pressOnOrder(turn, press) : pressOnCard(turn, press);
}

async function pressOnCard(turn: Turn, press: Extract<Press, { cardId: string }>): Promise<Reply> {
  const { context } = turn;
  const card = await findCard(context.db, press.cardId, context.clock());
  const isOwner = card?.owner === context.user.id;

  const message = press.type === 'page' && card?.pages[press.index];
  if (card && message) {
    if (!isOwner && card.audience === 'owner') return toast(context, 'chat.press.notYours');
    return { type: 'message', language: context.language, message, audience: card.audience, replace: true };
  }

  const button = press.type === 'run' && card?.runs[press.index];
  if (!button) return toast(context, 'chat.press.gone');
  if (!isOwner && !button.shared) return toast(context, 'chat.press.notYours');
  return runStored(turn, button.run, button.replace ?? false);
}

async function pressOnOrder(turn: Turn, press: Extract<Press, { orderId: string }>): Promise<Reply> {
  const { context } = turn;
  const { db, t, user } = context;
  if (press.type === 'dismiss' && (await closeCard(db, press.orderId, user.id, 'cancelled'))) {
    return answer(context, { title: t('trade.card.cancelled') }, 'owner', true);
  }

  const order = await loadOrder(db, press.orderId);
  if (!order) return toast(context, 'chat.press.gone');
  if (order.userId !== user.id) return toast(context, 'chat.press.notYours');
  if (order.state !== 'quoted') return toast(context, `trade.press.${order.state}`);
  if (order.expiresAt > context.clock()) return explainRefusal(turn, order);
  // Of two taps on an expired card, one gets the fresh one.
  if (!(await closeCard(db, order.id, user.id, 'expired'))) return toast(context, 'trade.press.expired');
  const fresh = await runStored(turn, order.command, true);
  if (fresh.type !== 'message') return fresh;
  return {
    ...fresh,
    replace: true,
    message: { ...fresh.message, notes: [t('trade.card.renewed'), ...fresh.message.notes] },
  };
}

/** The claim says only no. The card stays open, and this finds out why. */
async function explainRefusal({ context }: Turn, order: Order): Promise<Reply> {
  const { db, t } = context;
  const key = await keyOf(db, order);
  const risk = order.risk === null ? undefined : { value: order.risk, leverage: order.leverage ?? undefined };
  const broken = await checkLimits(context, key, risk).catch((error: unknown) => problemText(t, error));
  const reason = broken || t(key.status === 'active' ? 'trade.press.again' : 'trade.notSent.noKey');
  return answer(context, { title: t('trade.receipt.notPlaced'), tone: 'bad', notes: [reason] }, 'owner');
}
