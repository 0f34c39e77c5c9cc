import type { Card } from '../../cards/card.ts';
import { absenceCard } from '../../cards/signals.ts';
import { normalize } from '../../input/normalize.ts';
import { COINS, type Coin, requireCoin } from '../../signals/coins.ts';
import { readSnapshot, type Snapshot } from '../../signals/snapshot.ts';
import type { Context, Option } from '../command.ts';

export const coinOption: Option = {
  name: 'market',
  description: 'signals.option.coin',
  complete: async (_services, _user, typed) => COINS.filter((coin) => coin.startsWith(typed.trim().toUpperCase())),
};

export const parseCoin = (text: string): Coin | undefined => (text ? requireCoin(normalize(text)) : undefined);

/** The card that `show` makes of the stored scores, or one that says why there are none. */
export async function withScores(context: Context, show: (snapshot: Snapshot) => Card | Promise<Card>): Promise<Card> {
  const snapshot = await readSnapshot(context);
  return typeof snapshot === 'string' ? absenceCard(context.t, snapshot) : show(snapshot);
}
