import { randomBytes } from 'node:crypto';

/** An id that cannot be guessed, short enough for a button and made of what any platform accepts. */
export const randomId = (): string => randomBytes(12).toString('hex');
