import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A file shipped with the code. `src/`, `dist/` and the serverless bundle lie at different depths below it. */
export function packagePath(...segments: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'locales'))) {
    if (folder === dirname(folder)) throw new Error('The locales folder is missing from this installation.');
    folder = dirname(folder);
  }
  return join(folder, ...segments);
}
