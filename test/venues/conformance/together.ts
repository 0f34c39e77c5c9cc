import { expect, it } from 'vitest';
import type { Bench } from './subject.ts';

/** The features that no adapter knows of, and that have to work on each. */
export function together(bench: Bench) {
  const { id, market, world, at } = bench;
  const { symbol } = market;
  const saying = (person, pattern: RegExp) => person.client.seen().filter(({ text }) => pattern.test(text));

  it('fires a price alert once', async () => {
    const ann = world.person();
    await ann.say(`/alert ${symbol} above ${at(1.05)} on ${id}`);
    await bench.later(30);
    expect(ann.client.seen()).toHaveLength(1);
    bench.fake().setPrice(market.base, at(1.06));
    await bench.later(30);
    await bench.later(30);
    expect(ann.client.seen()).toHaveLength(2);
  });

  it('tells of a resting order that fills, once, and not of a fill that had its receipt', async () => {
    // Earlier tests' accounts would take this one's turns within the venue's budget.
    await world.sql`update keys set status = 'disabled' where status = 'active'`;
    const ann = await bench.trader();
    await ann.confirm(`/buy ${symbol} $100`);
    await ann.confirm(`/buy ${symbol} $500 at ${at(0.97)}`);
    await bench.later(30);
    bench.fake().setPrice(market.base, at(0.96));
    for (let tick = 0; tick < 4; tick++) await bench.later(60);
    expect(saying(ann, /Order filled/)).toHaveLength(1);
  });

  it('counts its fills in /pnl', async () => {
    const ann = await bench.trader();
    await ann.confirm(`/buy ${symbol} $500`);
    expect((await ann.say('/pnl')).text).toMatch(/\$\d/);
    expect(new TextDecoder().decode((await ann.say('/export')).attachment?.bytes)).toContain(symbol);
  });

  if (id === 'hyperliquid' || market.kind !== 'perp') return;

  it('competes with another venue for the best price', async () => {
    const ann = await bench.trader();
    await world.connect(ann);
    world.hyperliquid.setPrice(market.base, at(1.01));
    const card = await ann.say(`/buy ${symbol} $500 best`);
    expect(card.text).toMatch(/Hyperliquid\W+[\d,.]+ after fees \(\+\$[45]\.\d\d\)[\s\S]*Saving\W+\$[45]\./);
    await ann.press(card, 'Confirm');
    expect(ann.executed()).toHaveLength(1);

    world.hyperliquid.setPrice(market.base, at(0.99));
    expect((await ann.say(`/buy ${symbol} $500 best`)).text).toMatch(/^Buy .* · Hyperliquid perp/);
    expect((await ann.say(`/price ${symbol}`)).text).toContain(`${at(0.99).toLocaleString('en')}`);
  });
}
