import type { StringKey, StringValues } from './strings.ts';

/** Why a request cannot be met, as data. It reaches the user as a sentence in their language. */
export class Problem extends Error {
  override name = 'Problem';

  constructor(
    readonly key: StringKey,
    readonly values: StringValues = {},
  ) {
    super(key);
  }
}
