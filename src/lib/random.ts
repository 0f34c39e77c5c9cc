import { createHash, randomBytes } from 'node:crypto';

/** An id that cannot be guessed, short enough for a button and made of what any platform accepts. */
export const randomId = (): string => randomBytes(12).toString('hex');

/** How a single-use token is stored, so that a copy of the database cannot use it. */
export const hashToken = (token: string): string => createHash('sha256').update(token).digest('hex');
