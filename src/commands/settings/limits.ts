import { chooseLimitCard, limitsCard, type Standing } from '../../cards/limits.ts';
import { ticksAreRare } from '../../jobs/tick.ts';
import type { Key } from '../../keys/keys.ts';
import { findKey } from '../../keys/keys.ts';
import { chooseKey, deskFor } from '../../trading/desk.ts';
import { findGuard, sampleGuard } from '../../trading/guard.ts';
import { cancelRaises, changeLimits, pendingRaises, withDueRaises } from '../../trading/raises.ts';
import { namedVenue, onVenueOption } from '../arguments.ts';
import { type Context, defineCommand } from '../command.ts';
import { parseLimits } from './limits-input.ts';

export const limits = defineCommand({
  name: 'limits',
  description: 'limits.command',
  examples: ['/limits', '/limits order $1000 day 5k leverage 20x drawdown 10%', '/limits send it'],
  access: 'trader',
  audience: 'owner',
  options: [
    { name: 'preset', description: 'limits.option.preset' },
    { name: 'order', description: 'limits.option.order', keyword: 'order' },
    { name: 'day', description: 'limits.option.day', keyword: 'day' },
    { name: 'leverage', description: 'limits.option.leverage', keyword: 'leverage' },
    { name: 'drawdown', description: 'limits.option.drawdown', keyword: 'drawdown' },
    onVenueOption,
  ],
  parse: parseLimits,
  async run(context, input) {
    const key = await chooseKey(context, context.user, namedVenue(context.venues, input));
    const cancelled = input.cancel && (await cancelRaises(context, key.id));
    if (input.ask) return chooseLimitCard(context, key.venue, input.ask);
    if (input.changes.length > 0) await changeLimits(context, key.id, input.changes);

    const changed = (await findKey(context.db, key.id)) ?? key;
    const card = limitsCard(context, await readStanding(context, await withDueRaises(context, changed)));
    if (!input.cancel) return card;
    const outcome = context.t(cancelled ? 'limits.raise.cancelled' : 'limits.raise.none');
    return { ...card, notes: [outcome, ...(card.notes ?? [])] };
  },
});

/** A venue that is down never keeps anyone from seeing or lowering their limits. */
async function readStanding(context: Context, key: Key): Promise<Standing> {
  const { db, clock, log, venues } = context;
  const caveats: Standing['caveats'] = [];
  let guard = await findGuard(db, key);
  if (guard) {
    try {
      guard = await sampleGuard(context, await deskFor(context, key), guard);
    } catch (error) {
      log.warn({ err: error, venue: key.venue }, 'a drawdown guard could not be sampled');
      caveats.push('unread');
    }
    if (!(await venues.get(key.venue)).transfers) caveats.push('noTransfers');
    if (await ticksAreRare(context)) caveats.push('rareTicks');
  }
  return { key, guard, raises: await pendingRaises(db, key.id), now: clock(), caveats };
}
