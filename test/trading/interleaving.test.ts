import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { type App, createApp } from '../../src/app.ts';
import { readConfig } from '../../src/config/read.ts';
import { newTicket } from '../support/tickets.ts';
import { PLATFORMS, useWorld } from '../support/world.ts';

const world = useWorld();
const working = new Set<Promise<unknown>>();
const track = (work: Promise<unknown>) => void working.add(work);
let apps: App[];

beforeAll(() => {
  const { log, clock } = world.app.host;
  apps = [0, 1].map(() => createApp(readConfig(world.env), { log, clock, background: track }));
});
afterAll(() => Promise.all(apps.map((app) => app.close())));

async function idle() {
  for (const work of working) await work;
  working.clear();
}

const tick = async (app: App) => (await app.core()).tick();

const CARDS = 3;
const card = fc.nat(CARDS - 1);
const instance = fc.nat(1);
const kind = <Name extends string>(name: Name) => fc.constant(name);
/** A hang is left out: it lasts for a real timeout, and a held write is the same to the bot. */
const failure = fc.constantFrom('reset', '502', 'garbage');

const step = fc.oneof(
  { weight: 6, arbitrary: fc.record({ do: kind('confirm'), card, instance }) },
  { weight: 1, arbitrary: fc.record({ do: kind('cancel'), card, instance }) },
  { weight: 4, arbitrary: fc.record({ do: kind('tick'), instance }) },
  { weight: 3, arbitrary: fc.record({ do: kind('skip'), seconds: fc.constantFrom(3, 3, 11, 11, 16, 27, 61) }) },
  { weight: 4, arbitrary: fc.record({ do: kind('fail'), taken: fc.boolean(), failure }) },
  { weight: 2, arbitrary: fc.record({ do: kind('hold'), taken: fc.boolean() }) },
  { weight: 1, arbitrary: fc.record({ do: kind('release') }) },
  { weight: 2, arbitrary: fc.record({ do: kind('hide'), lookUps: fc.integer({ min: 1, max: 3 }) }) },
  { weight: 1, arbitrary: fc.record({ do: kind('chat'), down: fc.boolean() }) },
);

const story = fc.record({
  platform: fc.constantFrom(...PLATFORMS),
  orders: fc.array(fc.record({ leverage: fc.boolean(), stop: fc.boolean() }), { minLength: CARDS, maxLength: CARDS }),
  // No step waits for the one before it to finish, only for this many milliseconds.
  steps: fc.array(fc.tuple(step, fc.constantFrom(0, 0, 5, 30)), { minLength: 12, maxLength: 24 }),
});

function setChatDown(down: boolean) {
  world.discord.setDown(down);
  world.telegram[down ? 'down' : 'up']();
}

async function play({ platform, orders, steps }) {
  const venue = world.hyperliquid;
  const trader = await world.trader(platform);
  const clients = apps.map((app) => world[platform].client({ userId: trader.userId, post: app.fetch }));
  const witness = { seen: trader.client.seen, executed: trader.executed };
  const tickets = orders.map((extras, number) => newTicket(witness, number, extras));
  const cards = [];
  for (const { line } of tickets) cards.push(await trader.say(line));
  expect(tickets.map(({ standing }) => standing())).toEqual(tickets.map(() => 'card'));

  const holds = [];
  const moves = {
    confirm: ({ card, instance }) => track(clients[instance].press(cards[card], 'Confirm')),
    cancel: ({ card, instance }) => track(clients[instance].press(cards[card], 'Cancel')),
    tick: ({ instance }) => track(tick(apps[instance])),
    skip: ({ seconds }) => world.skip(seconds * 1000),
    fail: venue.failNextWrite,
    hold: (options) => holds.push(venue.holdNextWrite(options)),
    release: () => holds.shift()?.release(),
    hide: ({ lookUps }) => venue.hideLookUps(lookUps),
    chat: ({ down }) => setChatDown(down),
  };
  for (const [move, pause] of steps) {
    await moves[move.do](move);
    await sleep(pause);
    for (const ticket of tickets) ticket.messages();
  }

  await venue.heal();
  setChatDown(false);
  for (const { release } of holds) release();
  await idle();
  const unfinished = () => world.sql`select from orders where state = 'claimed'
    union all select from pgboss.job where name like 'receipts%'`;
  for (let round = 0; round < 6 && (await unfinished()).length > 0; round++) {
    await world.skip(16_000);
    await Promise.all(apps.map(tick));
  }

  for (const ticket of tickets) expect(ticket.faults(), ticket.evidence()).toEqual([]);
  const claimed = await world.sql`select from orders where user_id = ${trader.id} and claimed_at is not null`;
  expect(tickets.filter(({ hasReceipt }) => hasReceipt())).toHaveLength(claimed.length);
}

it('gives each Confirm at most one order and a true receipt, however taps, faults, time and ticks interleave', async () => {
  // Shrinking would replay real races, which do not repeat exactly.
  await fc.assert(fc.asyncProperty(story, play), { seed: 1, numRuns: 12, endOnFailure: true });
}, 120_000);
