import { expect, it } from 'vitest';
import { FAILURES } from '../../fakes/server.ts';
import type { Bench } from './subject.ts';

export function faults(bench: Bench) {
  const buy = `/buy ${bench.market.symbol} $100`;

  it.each(FAILURES)('finds the one order that it took before a %s', async (failure) => {
    const ann = await bench.trader();
    const card = await ann.say(buy);
    bench.fake().failNextWrite({ taken: true, failure });
    await ann.press(card, 'Confirm');
    await bench.until(() => ann.last().text.includes('Filled'));
    expect(ann.last().text).toContain('Filled');
    expect(ann.executed()).toHaveLength(1);
  });

  it('waits out look-ups that say "not found", and places no second order', async () => {
    const ann = await bench.trader();
    const card = await ann.say(buy);
    bench.fake().failNextWrite({ taken: true, failure: 'reset' });
    bench.fake().hideLookUps(1000);
    await ann.press(card, 'Confirm');
    await bench.later(3);
    // A venue that dedupes may answer the second copy with the result of the first.
    expect(ann.last().text).toMatch(/Checking|Filled/);
    bench.fake().hideLookUps(0);
    await bench.until(() => ann.last().text.includes('Filled'));
    expect(ann.last().text).toContain('Filled');
    expect(ann.executed()).toHaveLength(1);
  });

  it('tells the truth about an order that never arrived', async () => {
    const ann = await bench.trader();
    const card = await ann.say(buy);
    bench.fake().failNextWrite({ taken: false, failure: 'reset' });
    expect((await ann.press(card, 'Confirm')).text).toContain('Checking');
    await bench.later(Math.max(61, bench.provesAbsenceAfter ?? 3600));
    await bench.later(16);
    expect(ann.last().text).toContain(bench.provesAbsenceAfter ? 'Not placed' : 'Checking');
    expect(ann.executed()).toEqual([]);
  });

  it('never runs an order that it has called not placed, however late that arrives', async () => {
    const ann = await bench.trader();
    const card = await ann.say(buy);
    const held = bench.fake().holdNextWrite();
    const pressed = ann.client.press(card, 'Confirm');
    await held.arrived;
    await bench.later(Math.max(61, bench.provesAbsenceAfter ?? 0));
    const said = ann.last().text;
    held.release();
    await pressed;
    await bench.later(16);
    const ran = ann.position() !== 0;
    expect(ran && said.includes('Not placed')).toBe(false);
    expect(ann.last().text.includes('Filled')).toBe(ran);
  });

  it('does not call a cancel done when its answer is lost and the order filled instead', async () => {
    const { symbol, base } = bench.market;
    const ann = await bench.trader();
    await ann.confirm(`/buy ${symbol} $500 at ${bench.at(0.97)}`);
    const card = await ann.say('/cancel all');
    bench.fake().setPrice(base, bench.at(0.96));
    bench.fake().failNextWrite({ taken: true, failure: 'reset' });
    await ann.press(card, 'Confirm');
    await bench.later(16);
    expect(ann.client.seen().filter(({ text }) => /^\W*Done/.test(text))).toEqual([]);
  });

  it('says "never sent" when the connection is refused', async () => {
    const ann = await bench.trader();
    const card = await ann.say(buy);
    await bench.fake().setDown('refuse');
    expect((await ann.press(card, 'Confirm')).text).toContain('never sent');
  });

  it('explains a barred region', async () => {
    const ann = await bench.trader();
    const card = await ann.say(buy);
    bench.fake().blockRegion();
    expect((await ann.press(card, 'Confirm')).text).toContain('refuses requests from the region');
  });

  it('is a line on /balance when it is down, beside a venue that is up', async () => {
    const ann = await bench.trader();
    await ann.say('/balance paper');
    await bench.fake().setDown('502');
    expect((await ann.say('/balance')).text).toMatch(/PAPER[\s\S]*not answering/);
  });
}
