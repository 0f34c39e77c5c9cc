import type { Decimal } from '../lib/decimal.ts';
import type { User } from './users.ts';

export interface Settings {
  /** How far a market order's worst price lies from the best one on offer, as a share. */
  slippage: Decimal;
  /** Dollar amounts that /buy offers as buttons. */
  presets: Decimal[];
}

const DEFAULTS: Settings = { slippage: '0.005', presets: ['25', '100', '500'] };

export const settingsOf = (user: Pick<User, 'settings'>): Settings => ({ ...DEFAULTS, ...user.settings });
