import { expect, it } from 'vitest';
import { labels } from '../../support/person.ts';
import { PLATFORMS } from '../../support/world.ts';
import type { Bench } from './subject.ts';

const figure = (text: string, pattern: RegExp) => Number(pattern.exec(text)?.[1].replaceAll(',', ''));

export function trading(bench: Bench) {
  const { id, market, world, at } = bench;
  const { symbol } = market;
  const isPerp = market.kind === 'perp';

  it('takes the actions that the venue has', async () => {
    const venue = await (await world.app.core()).services.venues.get(id);
    expect([...venue.actions].sort()).toEqual([...bench.actions].sort());
  });

  it('shows prices and the book to someone without a key', async () => {
    const ann = world.person();
    const { text } = await ann.say(`/price ${symbol} on ${id}`);
    expect(figure(text, / ([\d,.]+)/) / market.price).toBeCloseTo(1, 2);
    expect((await ann.say(`/book ${symbol} on ${id}`)).text).toMatch(/spread/i);
  });

  it.each(PLATFORMS)('signs exactly what the card showed, on %s', async (platform) => {
    const ann = await bench.trader(platform);
    const card = await ann.say(`/buy ${symbol} $500`);
    const receipt = await ann.press(card, 'Confirm');
    const [size, worst] = [figure(card.text, /Buy ([\d,.]+)/), figure(card.text, /Worst price\W+([\d,.]+)/)];

    expect(ann.executed()).toMatchObject([{ market: symbol, side: 'buy' }]);
    expect(ann.executed().map((order) => [Number(order.size), Number(order.price)])).toEqual([[size, worst]]);
    expect(receipt.text).toContain('Filled');
    expect(figure(receipt.text, /bought ([\d,.]+)/)).toBe(size);
    expect(figure(receipt.text, / at ([\d,.]+)/)).toBeCloseTo(market.price, 1);
    expect(figure((await ann.say('/balance')).text, /Equity \$([\d,.]+)/)).toBeGreaterThan(9000);
  });

  it('reports a partial fill as one', async () => {
    const ann = await bench.trader();
    const card = await ann.say(`/buy 1 ${market.base} ${market.kind}`);
    bench.fake().setBook(symbol, { bids: [[`${at(0.999)}`, '5']], asks: [[`${market.price}`, '0.4']] });
    expect((await ann.press(card, 'Confirm')).text).toContain('Partly filled · bought 0.4');
  });

  it('trades nothing beyond the worst price', async () => {
    const ann = await bench.trader();
    const card = await ann.say(`/buy ${symbol} $500`);
    bench.fake().setPrice(market.base, at(1.02));
    await ann.press(card, 'Confirm');
    await bench.until(() => !ann.last().text.includes('Checking'), bench.provesAbsenceAfter);
    expect(ann.last().text).toMatch(/Not placed|Nothing traded/);
    expect(ann.position()).toBe(0);
  });

  it('rests a limit order, lists it and cancels it', async () => {
    const ann = await bench.trader();
    expect((await ann.confirm(`/buy ${symbol} $500 at ${at(0.97)} post-only`)).text).toContain('Order placed');
    expect(figure((await ann.say('/orders')).text, / at ([\d,.]+)/)).toBe(at(0.97));
    expect((await ann.confirm('/cancel all')).text).toContain('Done');
    expect((await ann.say('/orders')).text).toContain('You have no open order.');
  });

  it('gives five cards confirmed at once five orders', async () => {
    const ann = await bench.trader();
    const cards = [];
    for (let count = 0; count < 5; count++) cards.push(await ann.say(`/buy ${symbol} $100`));
    await Promise.all(cards.map((card) => ann.press(card, 'Confirm')));
    expect(ann.executed()).toHaveLength(5);
  });

  it('leaves nothing open after /panic', async () => {
    const ann = await bench.trader();
    await ann.confirm(`/buy ${symbol} $500`);
    await ann.confirm(`/buy ${symbol} $500 at ${at(0.97)}`);
    expect((await ann.confirm('/panic')).text).toMatch(/^\W*Done/);
    expect((await ann.say('/orders')).text).toContain('You have no open order.');
    expect(ann.position() === 0).toBe(isPerp);
  });

  if (isPerp) {
    it('shows a short and closes it, and opens nothing with a close whose position has gone', async () => {
      const ann = await bench.trader();
      await ann.confirm(`/short 0.5 ${market.base}`);
      expect((await ann.say('/positions')).text).toContain(`0.5 ${symbol} short`);
      const stale = await ann.say(`/close ${symbol}`);
      expect((await ann.confirm(`/close ${symbol}`)).text).toContain('Filled');
      expect((await ann.press(stale, 'Confirm')).text).not.toContain('Filled');
      expect(ann.position()).toBe(0);
    });
  }

  if (bench.actions.includes('trigger')) {
    it('keeps stops on the venue, replaces one, and is closed by it', async () => {
      const ann = await bench.trader();
      const receipt = await ann.confirm(`/long 0.5 ${market.base} tp ${at(1.1)} sl ${at(0.9)}`);
      expect(receipt.text.match(/placed/g)).toHaveLength(2);
      expect((await ann.confirm(`/sl ${symbol} ${at(0.96)}`)).text).toMatch(/^\W*Done/);
      const { text } = await ann.say('/positions');
      expect(figure(text, /Stop-loss\W+([\d,.]+)\n/)).toBe(at(0.96));
      expect(figure(text, /Take-profit\W+([\d,.]+)/)).toBe(at(1.1));
      bench.fake().setPrice(market.base, at(0.95));
      expect(ann.position()).toBe(0);
    });
  } else {
    it('says that it has no stops', async () => {
      const answer = await (await bench.trader()).say(`/buy ${symbol} $500 sl 5%`);
      expect(answer.text).toMatch(/no take-profit or stop-loss|for perps only/);
      expect(labels(answer)).toEqual([]);
    });
  }

  if (bench.actions.includes('leverage')) {
    it('sets leverage before the entry', async () => {
      const ann = await bench.trader();
      await ann.confirm(`/long ${symbol} $500 4x`);
      expect(ann.executed('leverage')).toMatchObject([{ leverage: 4 }]);
      expect((await ann.say('/positions')).text).toContain('long, 4x');
    });
  }

  if (bench.spot) {
    it('buys a spot coin and sells all of it', async () => {
      const ann = await bench.trader();
      expect((await ann.confirm(`/buy ${bench.spot} $500`)).text).toContain('Filled');
      expect((await ann.confirm(`/sell ${bench.spot} all`)).text).toContain('Filled');
      expect(ann.executed().map((order) => [order.market, order.side])).toEqual([
        [bench.spot, 'buy'],
        [bench.spot, 'sell'],
      ]);
    });
  }
}
