import { afterEach, describe, expect, it } from 'vitest';
import { PLATFORMS, useWorld } from '../support/world.ts';
import { DAY, HOUR, MINUTE, newGroup } from './support.ts';

const world = useWorld();
afterEach(async () => void (await world.sql`delete from subscribers`));

const digests = (who) => who.client.seen().filter(({ text }) => text.includes('Daily digest'));
const goTo = (time: number) => world.skip(time - world.clock());
/** The next time that it is this hour in UTC. */
const next = (hour: number) => world.clock() + DAY - ((world.clock() - hour * HOUR) % DAY);

async function tickAt(time: number) {
  await goTo(time);
  expect(await Promise.all([world.tick(), world.tick()])).toEqual([[], []]);
}

describe.each(PLATFORMS)('on %s', (platform) => {
  it('comes once a day at the local time, with overlapping ticks', async () => {
    const ann = world.person(platform);
    await goTo(next(0));
    await ann.say('/timezone Tokyo');
    expect((await ann.say('/digest 8:30')).text).toMatch(/08:30.*BTC, ETH, SOL.*Asia\/Tokyo/s);
    const due = next(23.5);
    for (const time of [due - 23 * HOUR, due - MINUTE]) await tickAt(time);
    expect(digests(ann)).toEqual([]);
    for (const time of [due, due + MINUTE, due + HOUR]) await tickAt(time);
    expect(digests(ann)).toHaveLength(1);
    expect(digests(ann)[0].text).toContain('BTC 97,450 (+2.04%)');
    await tickAt(due + DAY);
    await ann.say('/digest off');
    await tickAt(due + 2 * DAY);
    expect(digests(ann)).toHaveLength(2);
  });
});

it("goes by the group's time zone, also when its tick comes after midnight", async () => {
  const { id, admin, member } = newGroup(world, 'telegram');
  await goTo(next(3));
  await admin.say('/digest 23:59');
  await world.sql`update groups set time_zone = 'Asia/Kolkata' where id = ${`telegram:-${id}`}`;
  await tickAt(next(18.5) + MINUTE);
  expect(digests(member)).toHaveLength(1);
});

it('sends no stale digest after an outage of the bot or of the platform', async () => {
  const ann = world.person();
  await ann.say('/digest 8');
  await tickAt(next(8) + 3 * HOUR);
  world.telegram.down();
  await tickAt(next(8));
  world.telegram.up();
  await tickAt(next(11));
  expect(digests(ann)).toEqual([]);
  await tickAt(next(8));
  expect(digests(ann)).toHaveLength(1);
});

it('waits a while for a venue that is down, then goes without its prices', async () => {
  const ann = world.person();
  await ann.say('/digest 8');
  await world.hyperliquid.setDown('502');
  await tickAt(next(8));
  expect(digests(ann)).toEqual([]);
  await tickAt(world.clock() + 15 * MINUTE);
  await world.hyperliquid.heal();
  expect(digests(ann)[0].text).toContain('BTC (no price right now)');
});

it.each([
  ['a time that summer time skips', '2:30', '2040-03-11T00:00Z', ['03-11T07:00', '03-12T06:30']],
  ['a time that comes twice', '1:30', '2040-11-04T00:00Z', ['11-04T05:30', '11-05T06:30']],
])('comes once on the day of %s, and on time the day after', async (_, time, eve, expected) => {
  const ann = world.person();
  await goTo(Date.parse(eve));
  await ann.say('/timezone New York');
  await ann.say(`/digest ${time}`);
  const arrivals: string[] = [];
  for (const hour of [5, 5.5, 6, 6.5, 7, 7.5, 29.5, 30.5, 31.5]) {
    await tickAt(Date.parse(eve) + hour * HOUR);
    if (digests(ann).length > arrivals.length) arrivals.push(new Date(world.clock()).toISOString().slice(5, 16));
  }
  expect(arrivals).toEqual(expected);
});
