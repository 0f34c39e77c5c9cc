import type { users } from '../db/schema/users.ts';
import type { Language } from '../lib/strings.ts';

export type User = typeof users.$inferSelect;

export const languageFor = (user: Pick<User, 'language' | 'clientLanguage'>): Language =>
  user.language ?? user.clientLanguage;
