import type { Command } from '../command.ts';
import { alert } from './alert.ts';
import { alerts, editAlert } from './alerts.ts';
import { digest, quiet, timezone } from './times.ts';
import { unwatch, watch, watchlist } from './watch.ts';
import { webhook } from './webhook.ts';

export const alertCommands: Command[] = [
  alert,
  alerts,
  editAlert,
  watch,
  watchlist,
  unwatch,
  digest,
  quiet,
  timezone,
  webhook,
];
