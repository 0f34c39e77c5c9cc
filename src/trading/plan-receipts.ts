import { defineNotice } from '../db/outbox.ts';
import type { Services } from '../services.ts';
import type { Order } from './order.ts';

/** A receipt that also speaks of plans: the one that placed the order, or those that a panic stopped. */
export const planReceipt = defineNotice<{ orderId: string; final: boolean }>('plan-receipt', 'receipts');

/** The services to report `order` with, so that its receipt is of the right kind. */
export function reportingPlans(services: Services, order: Order): Services {
  if (order.planId === null && order.kind !== 'panic') return services;
  const { name } = planReceipt;
  return { ...services, outbox: { put: (tx, kind, letters) => services.outbox.put(tx, { ...kind, name }, letters) } };
}
