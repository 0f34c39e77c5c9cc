import { describe, it } from 'vitest';
import type { Extras } from '../support/tickets.ts';
import { PLATFORMS } from '../support/world.ts';
import { until } from './deployment.ts';
import { SLOW, type Stage, stage } from './stage.ts';

interface Step {
  after: string;
  /** Stops the order there. `end` runs once the process is dead. */
  trap(stage: Stage): Promise<{ reached(): Promise<unknown>; end(): unknown }>;
  extras?: Extras;
  /** Left out where either is right, since it depends on whether the bot is back before the signature expires. */
  ends?: 'filled' | 'notPlaced';
  ran?: { stops?: number; leverages?: number };
}

const inDatabase =
  (event: string, condition: string, fate: 'commit' | 'undo'): Step['trap'] =>
  async ({ stallOn }) => {
    const { reached, end } = await stallOn(event, condition);
    return { reached, end: () => end(fate) };
  };

const atVenue =
  (taken: boolean): Step['trap'] =>
  async ({ venue }) => {
    const { arrived, release } = venue.holdNextWrite({ taken });
    return { reached: () => arrived, end: release };
  };

const signing = (position: number) => `new.state = 'signed' and new.position = ${position}`;
const TAKING_RECEIPT = `new.name like 'receipts%' and new.state = 'active'`;

const STEPS: Step[] = [
  { after: 'the claim', trap: inDatabase('update on legs', signing(0), 'undo'), ends: 'notPlaced' },
  { after: 'signing, before sending', trap: inDatabase('update on legs', signing(0), 'commit') },
  { after: 'sending, before the venue runs it', trap: atVenue(false) },
  { after: 'the venue runs it, before its answer', trap: atVenue(true), ends: 'filled' },
  {
    after: 'the answer, before it is recorded',
    trap: inDatabase('update on legs', `new.state = 'settled'`, 'undo'),
    ends: 'filled',
  },
  {
    after: 'recording, before finishing',
    trap: inDatabase('update on orders', `new.state = 'done'`, 'undo'),
    ends: 'filled',
  },
  {
    after: 'finishing, before the receipt is taken from the queue',
    trap: inDatabase('update on pgboss.job', TAKING_RECEIPT, 'undo'),
    ends: 'filled',
  },
  {
    after: 'taking the receipt, before delivering it',
    trap: inDatabase('update on pgboss.job', TAKING_RECEIPT, 'commit'),
    ends: 'filled',
  },
  {
    after: 'delivering the receipt, before crossing it off',
    trap: inDatabase('delete on pgboss.job', `old.name like 'receipts%'`, 'undo'),
    ends: 'filled',
  },
  {
    after: 'an entry, before its stop',
    trap: inDatabase('update on legs', signing(1), 'undo'),
    extras: { stop: true },
    ends: 'filled',
    ran: { stops: 1 },
  },
  {
    after: 'setting leverage, before the entry',
    trap: inDatabase('update on legs', signing(1), 'undo'),
    extras: { leverage: true, stop: true },
    ends: 'notPlaced',
    ran: { leverages: 1 },
  },
];

describe('kill -9', SLOW, () => {
  for (const [index, { after, trap, extras, ends, ran }] of STEPS.entries()) {
    const platform = PLATFORMS[index % PLATFORMS.length];
    it(`after ${after} ends in a true receipt on ${platform}`, async (test) => {
      const staged = await stage(test, platform);
      const [instance] = staged.instances;
      const ticket = await staged.quote(extras);
      const trapped = await trap(staged);
      const pressed = ticket.confirm();
      await trapped.reached();
      await instance.stop('SIGKILL');
      await trapped.end();

      await instance.start();
      // Telegram repeats an update that it got no 2xx for.
      if (!(await pressed).ok) await staged.trader.redeliver();
      await staged.expectTrueReceipt(ticket, ends);
      test.expect(ticket.ran().stops).toHaveLength(ran?.stops ?? 0);
      test.expect(ticket.ran().leverages).toHaveLength(ran?.leverages ?? 0);
    });
  }
});

describe('SIGTERM', SLOW, () => {
  it.for(PLATFORMS)('lets an order in flight place its stop and deliver its receipt on %s', async (platform, test) => {
    const { instances, quote, stallOn } = await stage(test, platform);
    const [instance] = instances;
    const ticket = await quote({ stop: true });
    const stall = await stallOn('update on legs', `new.state = 'settled' and new.position = 0`);
    const pressed = ticket.confirm();
    await stall.reached();
    const exited = instance.stop('SIGTERM');
    await until('the signal to be taken', () => instance.output.includes('Finishing the work in hand'));
    await stall.end('commit');

    test.expect(await exited).toBe(0);
    test.expect((await pressed).status).toBe(200);
    test.expect(ticket.standing()).toBe('filled');
    test.expect(ticket.ran().stops).toHaveLength(1);
    test.expect(ticket.faults()).toEqual([]);
  });
});
