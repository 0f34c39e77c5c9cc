import { publicHttps } from '../alerts/webhooks/address.ts';
import { deliverWebhooks } from '../alerts/webhooks/deliver.ts';
import type { Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const webhookTasks: Task[] = [{ name: 'webhooks', run: (services) => deliverWebhooks(services, publicHttps) }];
export const webhookPresenters: Presenter[] = [];
