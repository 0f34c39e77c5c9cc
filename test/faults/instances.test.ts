import { describe, it } from 'vitest';
import { PLATFORMS } from '../support/world.ts';
import { until } from './deployment.ts';
import { SLOW, stage } from './stage.ts';

describe.for(PLATFORMS)('two instances on %s', SLOW, (platform) => {
  it('send one order for twenty Confirms at once, and none for a redelivered update', async (test) => {
    const { quote, trader, venue, expectTrueReceipt } = await stage(test, platform, { instances: 2 });
    const writes = () => new Set(venue.requests.filter(({ write }) => write).map(({ body }) => body)).size;
    const before = writes();
    const tapped = await quote();
    await Promise.all(Array.from({ length: 20 }, tapped.confirm));
    await until('nineteen refusals', () => trader.toasts().length === 19);
    await expectTrueReceipt(tapped, 'filled');

    const repeated = await quote();
    await Promise.all([repeated.confirm(), trader.redeliver()]);
    await until('a receipt', repeated.hasReceipt);
    await Promise.all([trader.redeliver(), trader.redeliver()]);
    await expectTrueReceipt(repeated, 'filled');
    test.expect(writes() - before).toBe(2);
  });

  it('let only one of two cards confirmed at once past the daily limit', async (test) => {
    const { quote, trader, sql, stallOn, expectTrueReceipt } = await stage(test, platform, { instances: 2 });
    await sql`update keys set max_day = 50`;
    const tickets = [await quote(), await quote()];
    // The first claim is kept from committing until the second has begun.
    const stall = await stallOn('update on orders', `new.state = 'claimed'`);
    const pressed = Promise.all(tickets.map(({ confirm }) => confirm()));
    await until('both claims', async () => {
      const waiting = await sql`select from pg_stat_activity
        where datname = current_database() and wait_event_type = 'Lock' and query like '%with card as%'`;
      return waiting.length === 2;
    });
    await stall.end('commit');
    await pressed;

    await until('a refusal', () => trader.seen().some(({ text }) => text.includes('is left of your daily limit')));
    await expectTrueReceipt(await until('a receipt', () => tickets.find(({ hasReceipt }) => hasReceipt())), 'filled');
    test.expect(trader.executed()).toHaveLength(1);
  });
});
