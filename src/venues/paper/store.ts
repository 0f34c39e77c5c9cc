import { UnknownError } from '../errors.ts';
import type { Ledger } from '../venue.ts';
import { needsWatching } from './advance.ts';
import { bounded, openAccount, type PaperAccount } from './document.ts';

/** The ledger as the venue uses it: every owner has an account, and every failure is an `UnknownError`. */
export interface Store {
  read(owner: string): Promise<PaperAccount>;
  update<R>(owner: string, change: (account: PaperAccount) => { next: PaperAccount; result: R }): Promise<R>;
  /** Without their history, so that many fit in memory. */
  watched(): Promise<Map<string, PaperAccount>>;
}

function fail(cause: unknown): never {
  throw new UnknownError('The paper account could not be read or saved.', { cause });
}

export function createStore(ledger: Ledger<PaperAccount>): Store {
  async function watched(): Promise<Map<string, PaperAccount>> {
    const accounts = new Map<string, PaperAccount>();
    for await (const { owner, document } of ledger.watched()) {
      accounts.set(owner, { ...document, fills: [], transfers: [], receipts: [] });
    }
    return accounts;
  }

  return {
    read: (owner) => ledger.read(owner).then(openAccount).catch(fail),
    update: (owner, change) =>
      ledger
        .update(owner, (stored) => {
          const { next, result } = change(openAccount(stored));
          return { next: bounded(next), watched: needsWatching(next), result };
        })
        .catch(fail),
    watched: () => watched().catch(fail),
  };
}
