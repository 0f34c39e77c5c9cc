import { canSign, type Key } from '../keys/keys.ts';
import type { Ending, LostStops } from '../keys/notices.ts';
import { type ChatId, nativeId, platformOf } from '../lib/address.ts';
import type { StringKey } from '../lib/strings.ts';
import type { Button, Card, Item, Row } from './card.ts';
import { date, dateTime, exact, shortAddress } from './format.ts';
import type { Translate } from './i18n.ts';
import { type View, venueLabel } from './venue.ts';

export const venueOf = ({ t, venues }: View, key: Pick<Key, 'venue'>): { venue: string } => ({
  venue: venueLabel(t, venues, key.venue),
});

export const platformName = (t: Translate, id: ChatId): string => t(`keys.platform.${platformOf(id)}`);

export const walletRow = (t: Translate, key: Pick<Key, 'owner'>): Row => [t('keys.row.wallet'), key.owner];

const expiry = (t: Translate, key: Key): string => (key.expiresAt ? date(key.expiresAt) : t('keys.never'));

const limits = (t: Translate, { maxOrder, maxDay, maxLeverage }: Key): string =>
  t('keys.limits', { maxOrder, maxDay, maxLeverage });

const connectButton = (label: string, key: Key): Button => ({ label, run: `/connect ${key.venue}`, style: 'primary' });
const revokeButton = (t: Translate, key: Key): Button => ({ label: t('keys.button.revoke'), run: `/revoke ${key.id}` });

export function keysCard(view: View, keys: Key[]): Card {
  const { t } = view;
  const connect: Button = { label: t('keys.button.connect'), run: '/connect' };
  return {
    title: t('keys.list.title'),
    items: keys.map((key) => keyItem(view, key)),
    notes: keys.length === 0 ? [t('keys.list.none')] : [],
    buttons: [[connect]],
  };
}

function keyItem(view: View, key: Key): Item {
  const { t, venues } = view;
  const title = `${venueOf(view, key).venue} · ${shortAddress(key.owner)}`;
  const signer = canSign(key) ? `${t('keys.row.key')}: ${key.signer}` : t('keys.list.watching');
  if (key.status !== 'active') {
    return { title, lines: [signer, t('keys.list.disabled')], button: revokeButton(t, key) };
  }

  const powers = (mark: string, sentences: StringKey[] = []): string[] => sentences.map((name) => `${mark} ${t(name)}`);
  return {
    title,
    lines: [
      signer,
      `${t('keys.row.expires')}: ${expiry(t, key)}`,
      `${t('keys.row.limits')}: ${limits(t, key)}`,
      ...powers(t('keys.list.can'), key.powers.can),
      ...powers(t('keys.list.cannot'), key.powers.cannot),
      ...powers(t('keys.list.caveat'), key.powers.caveats),
    ],
    // By id, so that an old card cannot disconnect a newer key.
    button: { label: t('keys.button.disconnect', { venue: venues.name(key.venue) }), run: `/revoke ${key.id}` },
  };
}

export function connectedCard(
  view: View,
  key: Key,
  renewal: { stops: LostStops; unrevoked?: Key },
  tradesFx: boolean,
): Card {
  const { t } = view;
  const { stops, unrevoked } = renewal;
  const lost = stops === 'unread' ? [] : stops;
  const first: Button = canSign(key)
    ? { label: t('keys.button.buy'), run: tradesFx ? '/fx' : '/buy', style: 'primary' }
    : { label: t('keys.button.positions'), run: '/positions' };
  return {
    title: t('keys.connected.title', venueOf(view, key)),
    tone: stops === 'unread' || lost.length > 0 ? 'warning' : 'good',
    rows: [walletRow(t, key), [t('keys.row.expires'), expiry(t, key)], [t('keys.row.limits'), limits(t, key)]],
    items: lost.map(({ symbol, kind, price }) => ({
      title: t(`keys.connected.${kind}`, { symbol, price }),
      button: {
        label: `${kind.toUpperCase()} ${symbol} ${exact(price)}`,
        run: `/${kind} ${symbol} ${price} on ${key.venue}`,
      },
    })),
    notes: [
      ...(lost.length > 0 ? [t('keys.connected.stopsEnded')] : []),
      ...(stops === 'unread' ? [t('keys.connected.stopsUnread')] : []),
      ...(unrevoked ? [t('keys.connected.oldKey')] : []),
      t(canSign(key) ? 'keys.connected.next' : 'keys.list.watching'),
    ],
    buttons: [[first, ...(unrevoked ? [{ ...revokeButton(t, unrevoked), label: t('keys.button.revokeOld') }] : [])]],
  };
}

export function sharedWalletCard(
  view: View,
  shared: { venue: string; owner: string; by: { id: ChatId; name: string } },
  keysPage: string,
): Card {
  const { t, venues } = view;
  const { id, name } = shared.by;
  return {
    title: t('keys.shared.title', venueOf(view, shared)),
    tone: 'warning',
    rows: [walletRow(t, shared), [t('keys.row.account'), `${name} · ${platformName(t, id)} ${nativeId(id)}`]],
    notes: [t('keys.shared.note')],
    buttons: [[{ label: t('keys.button.site', { venue: venues.name(shared.venue) }), url: keysPage }]],
  };
}

export function expiringCard(view: View, key: Key, expiresAt: number, stopsEndWithKey: boolean): Card {
  const { t } = view;
  return {
    title: t('keys.expiring.title', venueOf(view, key)),
    tone: 'warning',
    rows: [walletRow(t, key), [t('keys.row.expires'), dateTime(expiresAt)]],
    notes: [t('keys.expiring.note'), ...(stopsEndWithKey ? [t('keys.stopsEnd')] : [])],
    buttons: [[connectButton(t('keys.button.renew'), key)]],
  };
}

export function endedCard(view: View, key: Key, ending: Ending, stopsEndWithKey: boolean): Card {
  const { t } = view;
  return {
    title: t(`keys.ended.${ending}.title`, venueOf(view, key)),
    tone: 'bad',
    rows: [walletRow(t, key)],
    notes: [t(`keys.ended.${ending}.note`), ...(stopsEndWithKey ? [t('keys.stopsEnd')] : [])],
    buttons: [[ending === 'unsafe' ? revokeButton(t, key) : connectButton(t('keys.button.reconnect'), key)]],
  };
}

export const revokedCard = (view: View, key: Key): Card => ({
  title: view.t('keys.revoked.title', venueOf(view, key)),
  tone: 'good',
  rows: [walletRow(view.t, key)],
  notes: [view.t('keys.revoked.note')],
});
