import { and, count, eq, gt, notLike } from 'drizzle-orm';
import type { PgColumn, PgTable } from 'drizzle-orm/pg-core';
import { webhooks } from '../db/schema/alerts.ts';
import { keys } from '../db/schema/keys.ts';
import { links } from '../db/schema/links.ts';
import type { Services } from '../services.ts';
import type { Purpose } from './keys.ts';
import { VaultError } from './vault.ts';

/** A table with sealed values has the columns that they are bound to. */
type Table = PgTable & Record<'id' | 'userId' | 'venue' | 'network', PgColumn>;

interface Sealed {
  table: Table;
  field: string;
  column: PgColumn;
  purpose: Purpose;
}

const sealed = <Field extends string>(
  table: Table & Record<Field, PgColumn>,
  field: Field,
  purpose: Purpose,
): Sealed => ({ table, field, column: table[field], purpose });

/** Every column that holds sealed values. */
const SEALED = [
  sealed(keys, 'sealedSecret', 'secret'),
  sealed(keys, 'sealedReadSecret', 'readSecret'),
  sealed(links, 'sealedDraft', 'draft'),
  sealed(webhooks, 'sealedSecret', 'secret'),
];

const BATCH = 200;

export interface Rotation {
  /** Values that were under an older key at the start. */
  total: number;
  resealed: number;
  /** Values that no key in ENCRYPTION_KEY opens. They are left as they are. */
  unreadable: number;
}

type Parts = Pick<Services, 'db' | 'vault'>;

/** How many values are not under the newest key. */
export async function countStaleSecrets({ db, vault }: Parts): Promise<number> {
  let total = 0;
  for (const { table, column } of SEALED) {
    const [row] = await db
      .select({ stale: count() })
      .from(table)
      .where(notLike(column, `${vault.prefix}%`));
    total += row?.stale ?? 0;
  }
  return total;
}

/** Seals everything again under the newest key. It takes no lock, and a second run carries on where one stopped. */
export async function rotateKeys(parts: Parts, onProgress: (progress: Rotation) => void = () => {}): Promise<Rotation> {
  const progress = { total: await countStaleSecrets(parts), resealed: 0, unreadable: 0 };
  for (const place of SEALED) {
    for (let batch = await staleAfter(parts, place, ''); batch.length > 0; ) {
      for (const row of batch) progress[await reseal(parts, place, row)] += 1;
      onProgress({ ...progress });
      batch = await staleAfter(parts, place, batch.at(-1)?.id ?? '');
    }
  }
  return progress;
}

type Row = Record<'id' | 'userId' | 'venue' | 'network' | 'value', string>;

const staleAfter = ({ db, vault }: Parts, { table, column }: Sealed, id: string): Promise<Row[]> =>
  db
    .select({ id: table.id, userId: table.userId, venue: table.venue, network: table.network, value: column })
    .from(table)
    .where(and(gt(table.id, id), notLike(column, `${vault.prefix}%`)))
    .orderBy(table.id)
    .limit(BATCH) as Promise<Row[]>;

async function reseal(
  { db, vault }: Parts,
  { table, field, column, purpose }: Sealed,
  row: Row,
): Promise<'resealed' | 'unreadable'> {
  const binding = { ...row, purpose };
  try {
    await db
      .update(table)
      .set({ [field]: vault.seal(vault.open(row.value, binding), binding) })
      // The bot may have erased or replaced the value since it was read.
      .where(and(eq(table.id, row.id), eq(column, row.value)));
    return 'resealed';
  } catch (error) {
    if (error instanceof VaultError) return 'unreadable';
    throw error;
  }
}
