import { commandOn } from '../../cards/actions.ts';
import type { Item } from '../../cards/card.ts';
import type { Translate } from '../../cards/i18n.ts';
import { venueLabel } from '../../cards/venue.ts';
import { nearMarkets, searchMarkets } from '../../input/market.ts';
import { normalize } from '../../input/normalize.ts';
import type { Market } from '../../venues/market.ts';
import { marketOption, onVenueOption } from '../arguments.ts';
import { defineCommand } from '../command.ts';
import { parseSubject, type Subject, venueFor } from './subject.ts';

/** Every page is stored, and a venue with options lists thousands. */
const MOST_LISTED = 600;
/** A button for each would spread a longer list over many short pages. */
const MOST_WITH_BUTTONS = 9;

export const markets = defineCommand({
  name: 'markets',
  description: 'market.command.markets',
  examples: ['/markets', '/markets eth', '/markets spot'],
  access: 'anyone',
  audience: 'anyone',
  options: [{ ...marketOption, name: 'search', description: 'market.option.search' }, onVenueOption],
  parse: parseSearch,
  async run(context, subject) {
    const { t, venues } = context;
    const { market: typed = '', kind } = subject;
    const venueId = await venueFor(context, subject);
    const listed = (await venues.markets(venueId)).filter((market) => !kind || market.kind === kind);
    const found = searchMarkets(listed, typed, listed.length);
    const shown = found.length > 0 ? found.slice(0, MOST_LISTED) : nearMarkets(listed, typed);

    const notes = [];
    if (found.length === 0) notes.push(t(shown.length > 0 ? 'market.list.near' : 'market.list.none'));
    if (found.length > MOST_LISTED) notes.push(t('market.list.tooMany', { most: MOST_LISTED }));
    if (!typed) notes.push(t('market.list.hint'));
    return {
      title: `${t('market.list.title', { found: found.length })} · ${venueLabel(t, venues, venueId)}`,
      items: shown.length <= MOST_WITH_BUTTONS ? withButtons(t, venueId, shown) : byKind(t, shown),
      notes,
    };
  },
});

/** Here a leading number is the start of a name such as 1000PEPE, and no amount. */
function parseSearch(text: string): Subject {
  const [, digits, rest = ''] = /^(\d+)( .*)?$/.exec(normalize(text)) ?? [];
  if (!digits) return parseSubject(text);
  const subject = parseSubject(rest);
  return { ...subject, market: digits + (subject.market ?? '') };
}

const leverageText = (t: Translate, { maxLeverage }: Market): string[] =>
  maxLeverage ? [t('market.list.leverage', { most: maxLeverage })] : [];

const withButtons = (t: Translate, venueId: string, shown: Market[]): Item[] =>
  shown.map((market) => ({
    title: [market.symbol, t(`trade.market.${market.kind}`), ...leverageText(t, market)].join(' · '),
    button: { label: market.symbol, run: commandOn('price', venueId, market), shared: true },
  }));

const byKind = (t: Translate, shown: Market[]): Item[] =>
  [...new Set(shown.map(({ kind }) => kind))].map((kind) => ({
    title: t(`trade.market.${kind}`),
    lines: shown
      .filter((market) => market.kind === kind)
      .map((market) => [market.symbol, ...leverageText(t, market)].join(' · ')),
  }));
