import { setDigest } from '../../alerts/digest.ts';
import { MINUTES_A_DAY, wallMinutes } from '../../alerts/local-time.ts';
import { changeSubscriber, findSubscriber, type Subscriber } from '../../alerts/subscribers.ts';
import { addWatched } from '../../alerts/watchlist.ts';
import { clockText } from '../../cards/alerts.ts';
import { isOff, parseHours } from '../../input/alert.ts';
import { parseTimeOfDay } from '../../input/time.ts';
import { parseTimeZone, zoneName } from '../../input/zone.ts';
import { Problem } from '../../lib/problem.ts';
import { priceVenue } from '../../trading/desk.ts';
import { popularMarkets } from '../arguments.ts';
import { type Context, defineCommand } from '../command.ts';
import { chatOf, deliveryWarnings } from './chat.ts';

/** Nothing typed shows the setting, and `off` clears it. */
function readSetting<T>(text: string, parse: (text: string) => T): T | null | undefined {
  if (!text) return undefined;
  return isOff(text) ? null : parse(text);
}

const zoneNote = ({ t, group }: Context, { timeZone }: Subscriber): string =>
  t(group ? 'alerts.zone.group' : 'alerts.zone.user', { zone: zoneName(timeZone) });

export const digest = defineCommand({
  name: 'digest',
  description: 'alerts.command.digest',
  examples: ['/digest 8:30', '/digest off'],
  access: 'admin',
  audience: 'anyone',
  options: [{ name: 'time', description: 'alerts.option.time' }],
  parse: (text) => readSetting(text.replace(/^at\s+/i, ''), parseTimeOfDay),
  async run(context, at) {
    const { db, t } = context;
    const chat = chatOf(context);
    if (typeof at === 'number') await fillWatchlist(context);
    const current = await (at === undefined ? findSubscriber(db, chat) : setDigest(context, chat, at));
    if (!current || current.digestAt === null)
      return { title: t('alerts.digest.off'), notes: [t('alerts.digest.how')] };
    const symbols = current.watchlist.map(({ symbol }) => symbol).join(', ');
    return {
      title: t('alerts.digest.on', { time: clockText(current.digestAt) }),
      notes: [
        ...(await deliveryWarnings(context)),
        symbols ? t('alerts.digest.covers', { symbols }) : t('alerts.watch.empty'),
        zoneNote(context, current),
      ],
      buttons: [[{ label: t('alerts.button.off'), run: '/digest off', replace: true, shared: true }]],
    };
  },
});

/** A digest of an empty list would say nothing. */
async function fillWatchlist(context: Context): Promise<void> {
  const { db, venues, user } = context;
  if ((await findSubscriber(db, chatOf(context)))?.watchlist.length) return;
  const venue = await priceVenue(context, user);
  const majors = popularMarkets(await venues.markets(venue)).slice(0, 3);
  await addWatched(
    db,
    chatOf(context),
    majors.map(({ symbol }) => ({ venue, symbol })),
  );
}

export const quiet = defineCommand({
  name: 'quiet',
  description: 'alerts.command.quiet',
  examples: ['/quiet 23:00-7:00', '/quiet off'],
  access: 'admin',
  audience: 'anyone',
  options: [{ name: 'hours', description: 'alerts.option.hours' }],
  parse: (text) => readSetting(text, parseHours),
  async run(context, hours) {
    const { db, t } = context;
    const chat = chatOf(context);
    const change = { quietFrom: hours?.from ?? null, quietTo: hours?.to ?? null };
    const current = await (hours === undefined ? findSubscriber(db, chat) : changeSubscriber(db, chat, () => change));
    if (!current || current.quietFrom === null || current.quietTo === null) {
      return { title: t('alerts.quiet.off'), notes: [t('alerts.quiet.how')] };
    }
    return {
      title: t('alerts.quiet.on', { from: clockText(current.quietFrom), to: clockText(current.quietTo) }),
      notes: [t('alerts.quiet.means'), zoneNote(context, current)],
      buttons: [[{ label: t('alerts.button.off'), run: '/quiet off', replace: true, shared: true }]],
    };
  },
});

export const timezone = defineCommand({
  name: 'timezone',
  description: 'alerts.command.timezone',
  examples: ['/timezone Tokyo'],
  access: 'admin',
  audience: 'anyone',
  options: [{ name: 'zone', description: 'alerts.option.zone' }],
  parse: (text) => (text ? parseTimeZone(text) : undefined),
  async run(context, chosen) {
    const { db, t, group, clock } = context;
    if (group) throw new Problem('alerts.zone.inGroup');
    const chat = chatOf(context);
    const current = await (chosen
      ? changeSubscriber(db, chat, () => ({ timeZone: chosen }))
      : findSubscriber(db, chat));
    const zone = current?.timeZone ?? 'UTC';
    const time = clockText(wallMinutes(zone, clock()) % MINUTES_A_DAY);
    return {
      title: t('alerts.zone.title', { zone: zoneName(zone), time }),
      notes: chosen ? [] : [t('alerts.zone.how')],
    };
  },
});
