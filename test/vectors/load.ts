import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The outputs of a venue's own SDK: from `VECTORS_DIR` if that is set, else the copy beside this file. */
export function loadVectors(venue: string) {
  const directory = process.env.VECTORS_DIR || fileURLToPath(new URL('.', import.meta.url));
  return JSON.parse(readFileSync(join(directory, `${venue}.json`), 'utf8'));
}
