import { randomBytes } from 'node:crypto';
import { and, eq } from 'drizzle-orm';
import type { Hex } from 'viem';
import { siteUrl } from '../config/config.ts';
import { keys } from '../db/schema/keys.ts';
import { legs, orders } from '../db/schema/orders.ts';
import { signings } from '../db/schema/signings.ts';
import { users } from '../db/schema/users.ts';
import { type Key, usableHere } from '../keys/keys.ts';
import { Problem } from '../lib/problem.ts';
import { hashToken } from '../lib/random.ts';
import { MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';
import type { User } from '../users/users.ts';
import type { SignRequest } from '../venues/link.ts';
import { type WalletSigning, walletContext } from '../venues/wallet.ts';
import { type Claim, claim } from './claim.ts';
import { checkLimits } from './limits.ts';
import type { Leg, Order } from './order.ts';
import { loadOrder } from './orders.ts';

/** Opening a wallet takes longer than pressing a button. */
const SIGNING_TIME = 5 * MINUTE;

/** An order that waits for its owner's wallet. */
export interface Signing {
  order: Order;
  key: Key;
  user: User;
  wallet: WalletSigning;
}

/** The page is of no further use. */
export class DeadSigning extends Problem {
  constructor(readonly reason: 'unknown' | 'used' | 'cancelled' | 'expired' | 'disconnected') {
    super(`sign.dead.${reason}`);
  }
}

export const signingUrl = ({ config }: Services, token: string): string => `${siteUrl(config)}/sign/${token}`;

/** Gives a stored order its page, and the time to sign there. */
export async function openSigning(services: Services, quoted: Order): Promise<{ order: Order; url: string }> {
  const { db } = services;
  const token = randomBytes(24).toString('base64url');
  const lapses = quoted.legs.flatMap(({ action }) => walletContext(action).validUntil ?? []);
  const expiresAt = Math.min(quoted.createdAt + SIGNING_TIME, ...lapses);
  await db.update(orders).set({ expiresAt }).where(eq(orders.id, quoted.id));
  await db.insert(signings).values({ id: hashToken(token), orderId: quoted.id });
  return { order: { ...quoted, expiresAt }, url: signingUrl(services, token) };
}

export async function findSigning(services: Services, token: string): Promise<Signing | undefined> {
  const { db, venues } = services;
  const [found] = await db
    .select({ orderId: orders.id, key: keys, user: users })
    .from(signings)
    .innerJoin(orders, eq(orders.id, signings.orderId))
    .innerJoin(keys, eq(keys.id, orders.keyId))
    .innerJoin(users, eq(users.id, orders.userId))
    .where(and(eq(signings.id, hashToken(token)), usableHere(services)));
  if (!found) return undefined;
  const [order, { wallet }] = await Promise.all([loadOrder(db, found.orderId), venues.get(found.key.venue)]);
  return order && wallet && { order, wallet, key: found.key, user: found.user };
}

export function assertOpen({ clock }: Services, { order, key }: Signing): void {
  if (order.claimedAt !== null) throw new DeadSigning('used');
  if (order.state === 'cancelled') throw new DeadSigning('cancelled');
  if (order.expiresAt <= clock()) throw new DeadSigning('expired');
  if (key.status !== 'active') throw new DeadSigning('disconnected');
}

const promptsOf = ({ wallet, key }: Signing, leg: Leg): SignRequest[] =>
  wallet.prompts(leg.action, key.owner, leg.clientId);

/** Built from the stored legs each time, so nothing that a browser sends can change them. */
export const allPrompts = (signing: Signing): SignRequest[] =>
  signing.order.legs.flatMap((leg) => promptsOf(signing, leg));

/**
 * The wallet's Confirm: the usual claim, with the signatures put into the legs in the same transaction. They answer
 * `allPrompts` in order, and the caller has checked that they are the owner's.
 */
export async function claimSigned(services: Services, signing: Signing, signatures: Hex[]): Promise<Claim> {
  const { order } = signing;
  const rest = [...signatures];
  const signed = order.legs.map((leg) => {
    const context = { ...leg.action.context, signatures: rest.splice(0, promptsOf(signing, leg).length) };
    // To sell one currency is to buy another, so the tick never starts such an order late.
    return { ...leg, action: { ...leg.action, context }, protective: leg.action.type === 'cancel' };
  });

  const claimed = await services.db.transaction(async (tx) => {
    const press = { orderId: order.id, userId: order.userId, reply: { inGroup: false } };
    const won = await claim({ ...services, db: tx }, press);
    if (!won) return undefined;
    for (const { position, action, protective } of signed) {
      await tx
        .update(legs)
        .set({ action, protective })
        .where(and(eq(legs.orderId, order.id), eq(legs.position, position)));
    }
    return { ...won, order: { ...won.order, legs: signed } };
  });
  return claimed ?? explainRefusal(services, signing);
}

/** The claim says only no. */
async function explainRefusal(services: Services, signing: Signing): Promise<never> {
  const order = (await loadOrder(services.db, signing.order.id)) ?? signing.order;
  assertOpen(services, { ...signing, order });
  await checkLimits(services, signing.key, order.risk === null ? undefined : { value: order.risk });
  throw new Problem('trade.press.again');
}
