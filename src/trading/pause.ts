import { eq } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { flags } from '../db/schema/operations.ts';

/** While the operator has paused trading, only what takes risk off goes through. */
export async function setPaused(db: Db, paused: boolean): Promise<void> {
  if (paused) await db.insert(flags).values({ name: 'paused' }).onConflictDoNothing();
  else await db.delete(flags).where(eq(flags.name, 'paused'));
}

export async function isPaused(db: Db): Promise<boolean> {
  return (await db.$count(flags, eq(flags.name, 'paused'))) > 0;
}
