import type { Card } from '../../cards/card.ts';
import { walletCard, walletTerms } from '../../cards/wallet.ts';
import type { Order } from '../../trading/order.ts';
import { openSigning } from '../../trading/signing.ts';
import type { Context } from '../command.ts';

/** The card of a stored order that its owner's wallet has to sign. */
export async function offerSigning(context: Context, quoted: Order): Promise<Card> {
  const { t, config, venues } = context;
  const { order, url } = await openSigning(context, quoted);
  const { wallet } = await venues.get(order.legs[0]?.venue ?? '');
  const card = walletCard(context, order, walletTerms(context, order, wallet?.cancelCooldown ?? 0), url);
  return config.publicUrl ? card : { ...card, notes: [...(card.notes ?? []), t('keys.connect.localOnly')] };
}
