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
