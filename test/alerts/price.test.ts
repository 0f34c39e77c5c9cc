import { describe, expect, it, vi } from 'vitest';
import { checkAlerts } from '../../src/alerts/check.ts';
import { labels } from '../support/person.ts';
import { PLATFORMS, useWorld } from '../support/world.ts';
import { DAY, HOUR, MINUTE, moveTo, nextMinute, reads, resetAfterEach, rung, SECOND } from './support.ts';

const world = useWorld({ env: { PAPER_PRICES: 'simulated' } });
resetAfterEach(world);

function spike(price: number) {
  world.hyperliquid.setPrice('BTC', price);
  world.hyperliquid.setPrice('BTC', 97450);
}

describe.each(PLATFORMS)('on %s', (platform) => {
  it('answers once with no Confirm, and fires once with a chart and trade buttons', async () => {
    const ann = world.person(platform);
    const card = await ann.say('/alert BTC above 100000');
    expect(ann.client.seen()).toHaveLength(1);
    expect(card.text).toContain('Alert set: BTC above 100,000');
    expect(labels(card)).not.toContain('Confirm');

    await moveTo(world, 99999);
    expect(rung(ann)).toEqual([]);
    expect(await moveTo(world, 100000)).toEqual([]);
    const [message] = rung(ann);
    expect(message.text).toContain('BTC above 100,000 · Hyperliquid · TESTNET');
    expect(message.text).toContain('The price is 100,000.');
    expect(message.attachment?.name).toBe('chart.png');
    expect(labels(message)).toEqual(['Buy', 'Sell']);

    for (const price of [90000, 101000]) await moveTo(world, price);
    expect(rung(ann)).toHaveLength(1);
    expect((await ann.say('/alerts')).text).toContain('No alerts');
  });

  it('gives one message for a flapping price with overlapping ticks', async () => {
    const ann = world.person(platform);
    await ann.say('/alert BTC above 100k repeat 1min');
    for (const price of [100010, 99990, 100020, 99800, 100100, 99900, 100001]) {
      await world.skip(2 * MINUTE);
      world.hyperliquid.setPrice('BTC', price);
      expect(await Promise.all([world.tick(), world.tick(), world.tick()])).toEqual([[], [], []]);
    }
    expect(rung(ann)).toHaveLength(1);

    for (const price of [99500, 100000]) await moveTo(world, price);
    expect(rung(ann)).toHaveLength(2);
  });

  it('loses none to a crash between evaluating and sending', async () => {
    const ann = world.person(platform);
    await ann.say('/alert BTC below 90k');
    world.hyperliquid.setPrice('BTC', 89000);
    const { services } = await world.app.core();
    await checkAlerts(services);
    // A worker takes the letter and dies with it.
    expect(await services.queue.take(`notices-${platform}`, 10)).toHaveLength(1);
    world.hyperliquid.setPrice('BTC', 97450);
    expect(rung(ann)).toEqual([]);

    for (const _ of [1, 2, 3]) {
      await world.skip(MINUTE);
      await world.tick();
    }
    expect(rung(ann)).toHaveLength(1);
    expect(rung(ann)[0].text).toContain('89,000');
  });

  it('walks through it with buttons', async () => {
    const ann = world.person(platform);
    let card = await ann.say('/alert');
    for (const label of ['BTC', 'Fall below', '92,570']) card = await ann.press(card, label);
    expect(card.text).toContain('Alert set: BTC below 92,570');
    expect(ann.client.seen()).toHaveLength(1);
  });
});

it('takes the options of a Discord command', async () => {
  const ann = world.person('discord');
  await ann.client.command('alert', { venue: 'hyperliquid', repeat: '1h', when: 'below 3k', market: 'eth' });
  await world.idle();
  expect(ann.last().text).toMatch(/Alert set: ETH below 3,000.*at most every 1 h/s);
});

it.each([
  ['Move fast', '5% · 1 h', 'BTC moves 5% within 1 h'],
  ['Funding', '0.01%', 'BTC hourly funding beyond ±0.01%'],
  ['Large trade', '$500,000', 'BTC trade over $500,000'],
])('sets %s with buttons', async (kind, level, title) => {
  const ann = world.person();
  const card = await ann.press(await ann.press(await ann.say('/alert btc'), kind), level);
  expect(card.text).toContain(`Alert set: ${title}`);
});

it('keeps an alert armed when its message cannot be queued', async () => {
  const ann = world.person();
  await ann.say('/alert BTC 100k');
  const { services } = await world.app.core();
  const put = vi.spyOn(services.outbox, 'put').mockRejectedValue(new Error('crash'));
  expect(await moveTo(world, 101000)).toContain('alerts');
  put.mockRestore();
  await moveTo(world, 101000);
  expect(rung(ann)).toHaveLength(1);
});

it('holds a re-armed alert until its cooldown ends', async () => {
  const ann = world.person();
  await ann.say('/alert BTC below 95k repeat 1h');
  for (const price of [94000, 97000, 94000]) await moveTo(world, price);
  expect(rung(ann)).toHaveLength(1);
  await world.skip(HOUR);
  await world.tick();
  expect(rung(ann)).toHaveLength(2);
});

it('says when an alert is already true, and waits for the next crossing', async () => {
  const ann = world.person();
  expect((await ann.say('/alert BTC above 90k')).text).toMatch(/return to 89,550.*already true/s);
  await moveTo(world, 97000);
  expect(rung(ann)).toEqual([]);
  for (const price of [89000, 90500]) await moveTo(world, price);
  expect(rung(ann)).toHaveLength(1);
});

describe('a spike between two ticks', () => {
  it.each([
    ['in the minute that the alert was set', 0, SECOND],
    ['with ticks a day apart', 3 * HOUR, DAY - 3 * HOUR],
  ])('is caught %s', async (_, before, after) => {
    const ann = world.person();
    await ann.say('/alert BTC above 100k');
    await world.skip(before);
    spike(100500);
    await world.skip(after);
    await world.tick();
    expect(rung(ann)).toHaveLength(1);
    expect(rung(ann)[0].text).toContain('It reached 100,500 at');
  });

  it('does not count from before the alert was set', async () => {
    const ann = world.person();
    spike(100500);
    await ann.say('/alert BTC above 100k');
    await moveTo(world, 97450);
    await nextMinute(world);
    await world.tick();
    expect(rung(ann)).toEqual([]);
  });

  it('does not count from before it was re-armed or resumed', async () => {
    const ann = world.person();
    const card = await ann.say('/alert BTC above 100k repeat 1min');
    await moveTo(world, 101000);
    await world.skip(5 * MINUTE);
    for (const price of [97450, 97450]) await moveTo(world, price);
    const paused = await ann.press(card, 'Pause');
    await nextMinute(world);
    spike(102000);
    await ann.press(paused, 'Resume');
    await nextMinute(world);
    await world.tick();
    expect(rung(ann)).toHaveLength(1);
  });
});

it('pauses, resumes and deletes from the list', async () => {
  const ann = world.person();
  await ann.say('/alert BTC above 100k');
  const paused = await ann.press(await ann.press(await ann.say('/alerts'), 'Edit 1'), 'Pause');
  for (const price of [101000, 97450]) await moveTo(world, price);
  const resumed = await ann.press(paused, 'Resume');
  expect(resumed.text).toContain('watching');
  expect((await ann.press(resumed, 'Delete')).text).toContain('No alerts');
  await moveTo(world, 101000);
  expect(rung(ann)).toEqual([]);
});

it('makes one alert of the same one set twice, even at once', async () => {
  const ann = world.person();
  await Promise.all(['/alert BTC above 100k', '/alert bitcoin > 100,000.00', '/alert btc 10万'].map(ann.say));
  expect((await ann.say('/alert BTC above 100000')).text).toContain('That alert exists');
  expect((await ann.say('/alert BTC above 100000 repeat')).text).toContain('Alert updated');
  expect((await ann.say('/alerts')).text).toContain('1 of 50');
});

it('holds the limit against commands that race', async () => {
  const ann = world.person();
  await Promise.all(Array.from({ length: 55 }, (_, n) => ann.say(`/alert BTC above ${100001 + n}`)));
  expect(ann.client.seen().filter(({ text }) => text.includes('which is the limit'))).toHaveLength(5);
  expect((await ann.say('/alerts')).text).toContain('50 of 50');
});

it('reads tickers once for a venue and candles once for a market', async () => {
  for (const who of [world.person(), world.person('discord')]) {
    for (const line of ['BTC above 100k', 'BTC below 90k', 'BTC 9% in 1h', 'ETH funding 1%'])
      await who.say(`/alert ${line}`);
  }
  const from = world.hyperliquid.requests.length;
  await moveTo(world, 97000);
  expect(reads(world, 'metaAndAssetCtxs', from)).toHaveLength(1);
  expect(reads(world, 'candleSnapshot', from)).toHaveLength(1);
});

it('goes on with other venues while one is down, and catches up after', async () => {
  const [ann, bob] = [world.person(), world.person()];
  await ann.say('/alert BTC above 100k');
  await bob.say('/alert BTC above 1 on paper');
  await world.sql`update alerts set state = 'armed' where venue = 'paper'`;
  await world.hyperliquid.setDown('502');
  spike(101000);
  expect(await world.tick()).toEqual([]);
  expect([rung(ann).length, rung(bob).length]).toEqual([0, 1]);
  await world.hyperliquid.heal();
  await world.skip(10 * MINUTE);
  await world.tick();
  expect(rung(ann)).toHaveLength(1);
});

it('warns when ticks are rare, or private messages are known to be refused', async () => {
  const ann = world.person('discord');
  expect((await ann.say('/alert BTC above 100k')).text).toContain('less often than every 5 minutes');
  world.discord.closeDms(ann.userId);
  for (const price of [101000, 97450]) await moveTo(world, price);
  const { text } = await ann.say('/alert BTC below 90k');
  expect(text).toContain('will not reach you');
  expect(text).not.toContain('less often');
});
