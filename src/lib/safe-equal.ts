import { createHash, timingSafeEqual } from 'node:crypto';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Compares in constant time. An unset secret matches nothing. */
export const safeEqual = (given: string | null | undefined, secret: string | undefined): boolean =>
  !!given && !!secret && timingSafeEqual(digest(given), digest(secret));
