import { connect } from '../db/connect.ts';
import { setPaused } from '../trading/pause.ts';
import type { Invocation, Run } from './command.ts';
import { openMigrated } from './storage.ts';

async function change(invocation: Invocation, paused: boolean, outcome: string): Promise<boolean> {
  const { db, close } = connect((await openMigrated(invocation)).config.databaseUrl);
  invocation.defer(close);
  await setPaused(db, paused);
  invocation.print(outcome);
  return true;
}

export const pause: Run = (invocation) =>
  change(invocation, true, 'New orders are paused. Closing and cancelling still work. Undo with: outcry resume');

export const resume: Run = (invocation) => change(invocation, false, 'New orders are accepted.');
