import { afterEach } from 'vitest';
import type { Person, Platform, World } from '../support/world.ts';

export const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];

export const rung = (who: Pick<Person, 'client'>) => who.client.seen().filter(({ text }) => text.includes('🔔'));

export const reads = (world: World, type: string, from = 0) =>
  world.hyperliquid.requests.slice(from).filter(({ body }) => body.includes(`"type":"${type}"`));

/** Moves to one second past the start of the next minute, and so into a fresh candle. */
export const nextMinute = (world: World) => world.skip(MINUTE - (world.clock() % MINUTE) + SECOND);

export async function moveTo(world: World, price: number) {
  await world.skip(3 * SECOND);
  world.hyperliquid.setPrice('BTC', price);
  return world.tick();
}

export function resetAfterEach(world: World) {
  afterEach(async () => {
    await world.hyperliquid.heal();
    await world.sql`delete from subscribers`;
    await world.sql`delete from alert_cursors`;
    world.hyperliquid.setPrice('BTC', 97450);
    await world.skip(2 * HOUR);
    await nextMinute(world);
  });
}

let lastId = 900_000_000_000_000;

/** An admin and a member in one topic or channel of a new group. */
export function newGroup(world: World, platform: Platform) {
  const place = { id: String(++lastId), channel: platform === 'discord' ? String(++lastId) : '7' };
  return {
    ...place,
    admin: world.person(platform, { group: { ...place, admin: true } }),
    member: world.person(platform, { group: place }),
  };
}
