import Big from 'big.js';
import { and, eq, gt, gte, ne } from 'drizzle-orm';
import { orders } from '../db/schema/orders.ts';
import { decimal, toStep } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import { MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';
import type { Subaccount, SubaccountList } from '../venues/extras.ts';
import { type Desk, legFor } from './desk.ts';
import { checkLimits } from './limits.ts';
import type { Order, Proposal } from './order.ts';
import type { Quantity } from './sizing.ts';

const CENT = '0.01';
/** Longer than a transfer's signature lasts. */
const ONE_AT_A_TIME = 10 * MINUTE;

/** Only what the venue itself lists for this owner can be an end of a transfer. */
export function ownSubaccount({ subaccounts }: SubaccountList, id: string): Subaccount {
  const found = subaccounts.find((subaccount) => subaccount.id === id);
  if (!found) throw new Problem('options.transfer.notYours', { id, own: subaccounts.map((own) => own.id).join(', ') });
  return found;
}

/** A share is of what can leave `from`. */
export async function quoteTransfer(
  services: Services,
  desk: Desk,
  list: SubaccountList,
  request: { from: string; to: string; quantity: Quantity },
): Promise<Proposal> {
  const { from, to, quantity } = request;
  const { movable } = ownSubaccount(list, from);
  if (ownSubaccount(list, to).id === from) throw new Problem('options.transfer.same', { id: from });

  const amount = decimal(toStep(Big(quantity.value).times(quantity.unit === 'share' ? movable : 1), CENT, 'down'));
  if (Big(amount).gt(movable) || Big(movable).lt(CENT)) {
    throw new Problem('options.transfer.tooMuch', { id: from, movable: decimal(toStep(movable, CENT, 'down')) });
  }
  if (amount === '0') throw new Problem('options.transfer.tooLittle', { least: CENT });
  await expireOpenCards(services, desk);
  if (await isTransferring(services, desk)) throw new Problem('options.transfer.underWay');

  // It spends none of a limit, but it takes margin from a subaccount, so a pause stops it.
  const risk = { value: '0' };
  await checkLimits(services, desk.key, risk);
  const { asset, context } = list;
  return {
    kind: 'transfer',
    legs: [legFor(services, desk, { type: 'transfer', from, to, asset, amount, context })],
    risk,
  };
}

/** Only the newest card can be confirmed, so that none gets past `isTransferring` by having been made earlier. */
async function expireOpenCards({ db }: Services, { key }: Desk): Promise<void> {
  await db
    .update(orders)
    .set({ state: 'expired' })
    .where(and(eq(orders.keyId, key.id), eq(orders.kind, 'transfer'), eq(orders.state, 'quoted')));
}

/** Two cards made in the same instant both stay open. Each asks this after its own claim, so at most one is sent. */
export async function isOvertakenTransfer({ db }: Services, { id, kind, keyId, createdAt }: Order): Promise<boolean> {
  if (kind !== 'transfer') return false;
  const others = and(eq(orders.keyId, keyId), eq(orders.kind, kind), ne(orders.id, id));
  return (await db.$count(orders, and(others, gte(orders.claimedAt, createdAt)))) > 0;
}

/** A venue's history may not tell two like transfers apart, so a second one could pass for the one in doubt. */
async function isTransferring({ db, clock }: Services, { key }: Desk): Promise<boolean> {
  const recent = gt(orders.claimedAt, clock() - ONE_AT_A_TIME);
  return (
    (await db.$count(
      orders,
      and(eq(orders.keyId, key.id), eq(orders.kind, 'transfer'), eq(orders.state, 'claimed'), recent),
    )) > 0
  );
}
