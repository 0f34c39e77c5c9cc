import type { Invocation } from './command.ts';
import { openMigrated } from './storage.ts';

export async function migrate(invocation: Invocation): Promise<boolean> {
  const { applied } = await openMigrated(invocation);
  invocation.print(`The database is up to date. Migrations applied: ${applied}.`);
  return true;
}
