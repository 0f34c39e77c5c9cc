import type { Clock } from './time.ts';

export type Memo<T> = (key: string, load: () => Promise<T>) => Promise<T>;

/** A bounded in-memory cache. Callers that ask at once share one load, and a failure is not kept. */
export function memo<T>(clock: Clock, lifetime: number, capacity = 1000): Memo<T> {
  const entries = new Map<string, { value: Promise<T>; until: number }>();
  return (key, load) => {
    const known = entries.get(key);
    if (known && known.until > clock()) return known.value;

    const entry = { value: load(), until: clock() + lifetime };
    entries.delete(key);
    entries.set(key, entry);
    for (const oldest of entries.keys()) {
      if (entries.size <= capacity) break;
      entries.delete(oldest);
    }
    entry.value.catch(() => entries.get(key) === entry && entries.delete(key));
    return entry.value;
  };
}
