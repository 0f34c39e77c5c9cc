import type postgres from 'postgres';
import { type Figure, interleave, median, ms, times, whole } from '../rig/figure.ts';
import type { Stage } from '../rig/stage.ts';

const TRADERS = 1000;
const READERS = 20;
/** The small database holds a page for each reader and no more, so that both draw the same card. */
const PAGE = 10;

export async function history(stage: Stage): Promise<Figure[]> {
  const { telegram, env } = await stage.fakes();
  const stored = stage.quick ? 50_000 : 1_000_000;

  async function prepare(traders: number, orders: number) {
    const { url, sql } = await stage.database(traders);
    const { port } = await stage.start('function', { ...env, DATABASE_URL: url });
    const first = telegram.person(port, 1);
    await first.confirm(await first.say('/buy BTC $100'));
    await copyOrder(sql, orders - 1, traders);
    return port;
  }
  const ports = [await prepare(TRADERS, stored), await prepare(READERS, READERS * PAGE)];

  const figures = [];
  for (const command of ['/history', '/positions']) {
    const samplers = ports.map((port) => async (round: number) => {
      const { message, postedAt, shownAt } = await telegram.person(port, 1 + (round % READERS)).say(command);
      if (!message.text.includes('BTC')) throw new Error(`${command} answered: ${message.text}`);
      return shownAt - postedAt;
    });
    const [full, empty] = (await interleave({ warmUp: 20, rounds: stage.quick ? 40 : 200 }, ...samplers)).map(median);
    figures.push({
      name: `${command} with ${whole(stored)} stored orders`,
      result: `${ms(full)}; nearly empty ${ms(empty)}: ${times(full / empty)}`,
      target: 'Within 2x',
      met: full <= empty * 2,
    });
  }
  return figures;
}

/** Copies the one real order and its leg, a second apart, to each trader in turn. */
async function copyOrder(sql: postgres.Sql, copies: number, traders: number) {
  // Skips the checks of foreign keys, for this connection alone.
  await sql`set session_replication_role = replica`;
  await sql`
    with copies as (
      select lpad(n::text, 24, '0') as id, 'telegram:' || 1 + n % ${traders} as trader, now() - n * interval '1 s' as at
      from generate_series(1, ${copies}::int) n
    ), their_legs as (
      insert into legs (order_id, position, key_id, venue, action, protective, client_id, state, outcome)
      select id, position, trader, venue, action, protective, id, state, outcome from copies, legs
    )
    insert into orders (id, user_id, key_id, kind, state, command, details, risk, created_at, expires_at, claimed_at)
    select copies.id, trader, trader, kind, state, command, details, risk, at, at, at from copies, orders`;
  await sql`vacuum analyze`;
  await sql`checkpoint`;
}
