import type { Db } from './connect.ts';

/** For a query that every order runs: writing its SQL costs more than running it, so it is kept, with placeholders. */
export function builtOnce<Query>(build: (db: Db) => { prepare(name: string): Query }): (db: Db) => Query {
  const built = new WeakMap<Db, Query>();
  return (db) => {
    // The driver names its statements itself.
    const query = built.get(db) ?? build(db).prepare('');
    built.set(db, query);
    return query;
  };
}
