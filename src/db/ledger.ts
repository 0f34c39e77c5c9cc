import { and, eq, gt } from 'drizzle-orm';
import type { Ledger } from '../venues/venue.ts';
import type { Db } from './connect.ts';
import { paperAccounts } from './schema/venues.ts';

const PAGE_SIZE = 100;

export function createLedger<T>(db: Db): Ledger<T> {
  const documentOf = (from: Db, owner: string) =>
    from.select({ document: paperAccounts.document }).from(paperAccounts).where(eq(paperAccounts.owner, owner));

  return {
    async read(owner) {
      const [row] = await documentOf(db, owner);
      return row?.document as T | undefined;
    },

    update: (owner, change) =>
      db.transaction(async (tx) => {
        for (;;) {
          const [row] = await documentOf(tx, owner).for('update');
          const { next: document, watched, result } = change(row?.document as T | undefined);
          if (row) {
            await tx.update(paperAccounts).set({ document, watched }).where(eq(paperAccounts.owner, owner));
            return result;
          }
          // A missing row cannot be locked. Whoever loses the race to insert it starts again from the winner's.
          const inserted = await tx
            .insert(paperAccounts)
            .values({ owner, document, watched })
            .onConflictDoNothing()
            .returning({ owner: paperAccounts.owner });
          if (inserted.length > 0) return result;
        }
      }),

    async *watched() {
      for (let after = ''; ; ) {
        const page = await db
          .select()
          .from(paperAccounts)
          .where(and(eq(paperAccounts.watched, true), gt(paperAccounts.owner, after)))
          .orderBy(paperAccounts.owner)
          .limit(PAGE_SIZE);
        for (const { owner, document } of page) {
          after = owner;
          yield { owner, document: document as T };
        }
        if (page.length < PAGE_SIZE) return;
      }
    },
  };
}
