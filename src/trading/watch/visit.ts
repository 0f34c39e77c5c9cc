import type { Letter } from '../../db/outbox.ts';
import type { Services } from '../../services.ts';
import { type NoticeMode, settingsOf } from '../../users/settings.ts';
import { findUser } from '../../users/users.ts';
import { type Desk, marketById } from '../desk.ts';
import { assess } from './danger.ts';
import { readNews } from './fills.ts';
import { type Danger, type Execution, liquidated, nearLiquidation, orderFilled, type Place } from './notices.ts';
import { PERIODS, saveWatch, type Watch } from './schedule.ts';
import { glance, look, readOrders } from './sight.ts';

/**
 * History can lag behind the account, so fills are read again on these visits after a change. Counting visits rather
 * than time keeps the costly reads rare when the budget is short.
 */
const FOLLOW_UPS = [1, 4];
/** Every so many quiet visits everything is read, for what leaves no trace in the account. */
const THOROUGH_EVERY = 32;

/** Reads no more of an account than it must, and queues a notice of whatever is new. */
export async function visit(services: Services, desk: Desk, watch: Watch): Promise<void> {
  const before = watch.sighting;
  const thorough = !before || watch.stirred || (before.quiet + 1) % THOROUGH_EVERY === 0;
  const { positions, prints } = (!thorough && (await glance(desk, before))) || (await look(desk));
  const changed =
    !before || watch.stirred || prints.positions !== before.positions || prints.holdings !== before.holdings;
  const quiet = changed ? 0 : before.quiet + 1;

  // Orders are read first: one that fills between the two reads is then in both, rather than in neither.
  const stale = thorough || (changed && before.orders !== 'none');
  const { orders, stops } = stale ? await readOrders(desk, before?.stops ?? []) : before;
  const news = thorough || changed || FOLLOW_UPS.includes(quiet) ? await readNews(services.db, desk, watch) : undefined;
  const { dangers, warned, atRisk } = assess(positions, before?.warned ?? []);

  const sighting = { ...prints, orders, stops, warned, quiet: news?.held ? 0 : quiet };
  const active = positions.length > 0 || orders !== 'none' || sighting.quiet < Math.max(...FOLLOW_UPS);
  const period = PERIODS[atRisk ? 'urgent' : active ? 'active' : 'idle'];
  const change = { sighting, period, cursor: news?.cursor, stirred: false };
  await record(services, desk, watch, change, { executions: news?.executions ?? [], dangers });
}

/** For paper, whose fills cost the venue nothing while its account needs prices. */
export async function visitFills(services: Services, desk: Desk, watch: Watch): Promise<void> {
  const { executions, cursor } = await readNews(services.db, desk, watch);
  await record(services, desk, watch, { cursor }, { executions, dangers: [] });
}

/** What was seen and the notices of it are kept or lost together, and only by one of several visits that overlap. */
async function record(
  { db, outbox }: Services,
  desk: Desk,
  watch: Watch,
  change: Partial<Watch>,
  { executions, dangers }: { executions: Execution[]; dangers: Danger[] },
): Promise<void> {
  const user = executions.length + dangers.length > 0 ? await findUser(db, watch.userId) : undefined;
  if (!user) return void (await saveWatch(db, watch, change));

  const modes = settingsOf(user).notices;
  const letters = <T extends { marketId: string }>(mode: NoticeMode, items: T[]): Letter<Place & T>[] =>
    (mode === 'off' ? [] : items).map((item) => ({
      to: { kind: 'user', id: user.id },
      data: { ...item, venue: desk.venueId, market: marketById(desk, item.marketId) },
      silent: mode === 'silent',
    }));
  const forced = executions.filter(({ cause }) => cause === 'liquidation');
  const ordinary = executions.filter(({ cause }) => cause !== 'liquidation');

  await db.transaction(async (tx) => {
    if (!(await saveWatch(tx, watch, change))) return;
    await outbox.put(tx, orderFilled, letters(modes.fills, ordinary));
    await outbox.put(tx, liquidated, letters(modes.liquidation, forced));
    await outbox.put(tx, nearLiquidation, letters(modes.margin, dangers));
  });
}
