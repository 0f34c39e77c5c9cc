import { setTimeout as sleep } from 'node:timers/promises';
import { describe, it } from 'vitest';
import { FAILURES } from '../fakes/server.ts';
import { scratchFolder } from '../support/process.ts';
import { PLATFORMS } from '../support/world.ts';
import { until } from './deployment.ts';
import { startOwnPostgres } from './server.ts';
import { SLOW, stage } from './stage.ts';

/** Long enough for a tick or two to meet it. */
const OUTAGE = 8000;

describe.for(PLATFORMS)('on %s', SLOW, (platform) => {
  it('finds an order that the venue took before it reset, answered 502, hung or sent garbage', async (test) => {
    const { quote, venue, expectTrueReceipt } = await stage(test, platform);
    for (const failure of FAILURES) {
      const ticket = await quote();
      venue.failNextWrite({ taken: true, failure });
      await Promise.all([ticket.confirm(), expectTrueReceipt(ticket, 'filled')]);
    }
  });

  it('says "checking" when the first look-up finds nothing, and then the fill', async (test) => {
    const { quote, venue, expectTrueReceipt } = await stage(test, platform);
    const ticket = await quote();
    venue.failNextWrite({ taken: true, failure: 'reset' });
    venue.hideLookUps(2);
    await ticket.confirm();
    await until('"checking"', () => ticket.standing() === 'checking');
    await expectTrueReceipt(ticket, 'filled');
  });

  it('says "not placed" for an order that the venue never ran', async (test) => {
    const { quote, venue, expectTrueReceipt } = await stage(test, platform);
    const ticket = await quote();
    for (let copy = 0; copy < 20; copy++) venue.failNextWrite({ taken: false, failure: '502' });
    await ticket.confirm();
    await expectTrueReceipt(ticket, 'notPlaced');
  });

  it('delivers the receipt once the chat platform is back', async (test) => {
    const { quote, setChatDown, expectTrueReceipt } = await stage(test, platform);
    const ticket = await quote();
    setChatDown(platform, true);
    await ticket.confirm();
    await until('the order', () => ticket.ran().orders.length);
    await sleep(OUTAGE);
    test.expect(ticket.standing()).toBe('card');
    setChatDown(platform, false);
    await expectTrueReceipt(ticket, 'filled');
  });

  it('outlives Postgres restarting before a Confirm, in the middle of an order, and inside a transaction', async (test) => {
    const server = await startOwnPostgres(scratchFolder());
    test.onTestFinished(() => server.stop());
    const { quote, venue, trader, stallOn, expectTrueReceipt } = await stage(test, platform, {
      databaseUrl: server.url,
    });
    const mode = platform === 'telegram' ? 'fast' : 'immediate';

    const early = await quote();
    await server.stop(mode);
    const refused = await early.confirm();
    if (platform === 'telegram') test.expect(refused.status).toBe(503);
    else await until('an apology', () => trader.toasts().some((text) => text.includes('Try again')));
    await server.start();
    await (platform === 'telegram' ? trader.redeliver() : early.confirm());
    await expectTrueReceipt(early, 'filled');

    const midway = await quote({ stop: true });
    const held = venue.holdNextWrite({ taken: true });
    const pressed = midway.confirm();
    await held.arrived;
    await server.stop(mode);
    held.release();
    await pressed;
    await sleep(OUTAGE);
    await server.start();
    await expectTrueReceipt(midway, 'filled');
    test.expect(midway.ran().stops).toHaveLength(1);

    const finishing = await quote();
    const stall = await stallOn('insert on pgboss.job', `new.name like 'receipts%'`);
    const pressedLast = finishing.confirm();
    await stall.reached();
    await server.stop(mode);
    await pressedLast;
    await server.start();
    await expectTrueReceipt(finishing, 'filled');
  });
});
