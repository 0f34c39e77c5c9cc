import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A venue's recorded answers. They are other people's data, so without `RECORDED_DIR` there are none. */
export function loadRecorded(venue: string) {
  const directory = process.env.RECORDED_DIR;
  return directory ? JSON.parse(readFileSync(join(directory, `${venue}.json`), 'utf8')) : undefined;
}
