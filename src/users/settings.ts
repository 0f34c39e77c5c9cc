import { eq } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { users } from '../db/schema/users.ts';
import type { ChatId } from '../lib/address.ts';
import type { Decimal } from '../lib/decimal.ts';
import type { User } from './users.ts';

export type NoticeMode = 'on' | 'silent' | 'off';

export interface Settings {
  /** How far a market order's worst price lies from the best one on offer, as a share. */
  slippage: Decimal;
  /** Dollar amounts that /buy offers as buttons. */
  presets: Decimal[];
  /** How to tell of what happens at the venue. `margin` is a position that nears liquidation. */
  notices: Record<'fills' | 'liquidation' | 'margin', NoticeMode>;
}

const DEFAULTS: Settings = {
  slippage: '0.005',
  presets: ['25', '100', '500'],
  notices: { fills: 'on', liquidation: 'on', margin: 'on' },
};

export const settingsOf = (user: Pick<User, 'settings'>): Settings => ({ ...DEFAULTS, ...user.settings });

export type SettingsChange = Partial<Omit<Settings, 'notices'>> & { notices?: Partial<Settings['notices']> };

/** Stores only what the user chose, so that the rest follows the defaults. Gives the settings as they then stand. */
export function changeSettings(db: Db, id: ChatId, { notices, ...rest }: SettingsChange): Promise<Settings> {
  return db.transaction(async (tx) => {
    const [user = { settings: {} }] = await tx.select().from(users).where(eq(users.id, id)).for('no key update');
    const settings = {
      ...user.settings,
      ...rest,
      ...(notices && { notices: { ...settingsOf(user).notices, ...notices } }),
    };
    await tx.update(users).set({ settings }).where(eq(users.id, id));
    return settingsOf({ settings });
  });
}
