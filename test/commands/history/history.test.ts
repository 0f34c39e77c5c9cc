import { describe, expect, it } from 'vitest';
import { labels } from '../../support/person.ts';
import { PLATFORMS, useWorld } from '../../support/world.ts';

const world = useWorld();

describe.each(PLATFORMS)('/history on %s', (platform) => {
  it("lists the user's confirmed orders, newest first, each with its outcome", async () => {
    const ann = await world.trader(platform);
    await world.person(platform).confirm('/buy HYPE $100');
    expect((await ann.say('/history')).text).toContain('You have no confirmed order');

    await ann.confirm('/buy 0.1 ETH');
    await ann.say('/buy 0.001 BTC');
    await ann.confirm('/buy 1 SOL at 140');
    const card = await ann.say('/buy 0.2 ETH');
    await world.hyperliquid.setDown('refuse');
    await ann.press(card, 'Confirm');
    await world.hyperliquid.heal();
    world.hyperliquid.failNextWrite({ taken: false, failure: '502' });
    world.hyperliquid.failNextWrite({ taken: false, failure: '502' });
    await ann.confirm('/buy 0.3 ETH');
    await world.hyperliquid.heal();

    const { text } = await ann.say('/history');
    expect(text.match(/(?<=Buy )\S+ \w+|(?<=→ ).*/g)).toEqual([
      ...['0.3 ETH', 'Result not known yet'],
      ...['0.2 ETH', 'The venue could not be reached, so it was never sent.'],
      ...['1 SOL', 'Put on the book'],
      ...['0.1 ETH', 'Filled 0.1 at 3,500'],
    ]);
  });

  it('pages through orders of the same millisecond, and shows each once', async () => {
    const ann = world.person(platform);
    const sizes = Array.from({ length: 17 }, (_, index) => index + 1);
    for (const size of sizes) await ann.confirm(`/buy ${size} HYPE`);
    await world.sql`update orders set claimed_at = date_trunc('day', now()) where user_id = ${ann.id}`;

    const pages = [await ann.say('/history')];
    while (labels(ann.last()).includes('Older')) pages.push(await ann.press(ann.last(), 'Older'));
    const seen = pages.flatMap(({ text }) => text.match(/(?<=Buy )\d+/g)).map(Number);
    expect(pages).toHaveLength(3);
    expect(seen.sort((a, b) => a - b)).toEqual(sizes);
    expect((await ann.press(ann.last(), 'Newest')).text).toBe(pages[0].text);
  });
});
