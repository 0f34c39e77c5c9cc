import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chartSvg, renderChart } from '../../../src/cards/chart/index.ts';
import { renderPng } from '../../../src/cards/chart/png.ts';
import { picture, text } from '../../../src/cards/chart/svg.ts';
import { decimal } from '../../../src/lib/decimal.ts';
import { HOUR } from '../../../src/lib/time.ts';

function chartOf(closes, more = {}) {
  const candles = closes.map((close, index) => {
    const open = closes[index - 1] ?? close;
    const prices = { open, close, high: Math.max(open, close), low: Math.min(open, close), volume: index };
    const written = Object.fromEntries(Object.entries(prices).map(([name, value]) => [name, decimal(value)]));
    return { openTime: Date.UTC(2026, 2, 9, 12) + index * HOUR, ...written };
  });
  return { symbol: 'BTC', interval: '1h', candles, ...more };
}
const RISING = Array.from({ length: 48 }, (_, index) => 97_000 + index * 20);

/** Each piece of text, with its height on the image. */
const labels = (chart) =>
  [...chartSvg(chart).matchAll(/<text [^>]*\by="([^"]+)"[^>]*>([^<]+)</g)].map(([, y, label]) => [label, Number(y)]);

test.each([
  ['a usual chart', chartOf(RISING, { tag: 'PAPER', lines: [{ kind: 'alert', price: '97500' }] })],
  ['one candle', chartOf([5])],
  ['flat prices', chartOf([2, 2, 2])],
  ['tiny prices', chartOf([1.2e-9, 1.3e-9])],
  ['a name with markup and control characters', chartOf([1, 2], { symbol: '</text>&"\u0000\ud83d', tag: '<b>' })],
])('renders %s as a 1200 by 630 PNG', async (_, chart) => {
  const png = Buffer.from(await renderChart(chart));
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(['PNG', 1200, 630]);
});

test('both font weights are found and drawn', async () => {
  const drawn = [400, 600].map((weight) => text('BTC', { y: 50, fill: 'white', 'font-weight': weight }));
  const images = await Promise.all(['', ...drawn].map((content) => renderPng(picture(content))));
  expect(new Set(images.map((image) => Buffer.from(image).toString('base64'))).size).toBe(3);
});

test('text stays text', () => {
  expect(text('<a href="x">&', { id: '"' })).toBe('<text id="&#34;">&#60;a href=&#34;x&#34;&#62;&#38;</text>');
});

test('no candles is an error', async () => {
  await expect(renderChart(chartOf([]))).rejects.toThrow('at least one candle');
});

test('the axes show round prices, the last price, and UTC times with the date at midnight', () => {
  const shown = labels(chartOf(RISING)).map(([label]) => label);
  expect(shown).toEqual(expect.arrayContaining(['97,200', '97,940', '18:00', '03-10', 'UTC']));
});

test('tiny prices are written out in full', () => {
  expect(labels(chartOf([1.2e-9, 1.3e-9])).map(([label]) => label)).toContain('0.00000000122');
});

test('a line sits at its price, and far ones are pinned to the edges without squashing the scale', () => {
  const lines = [
    { kind: 'tp', price: '150000' },
    { kind: 'entry', price: '97400' },
    { kind: 'liquidation', price: '50000' },
  ];
  const plain = Object.fromEntries(labels(chartOf(RISING)));
  const lined = Object.fromEntries(labels(chartOf(RISING, { lines })));
  expect(lined.AVG).toBe(plain['97,400']);
  expect(lined.TP).toBeLessThan(plain['97,940']);
  expect(lined.LIQ).toBeGreaterThan(plain['97,000']);
});

test('whatever the prices, marks stay on the image, apart, and the liquidation line is among them', () => {
  const price = fc.integer({ min: 1, max: 99_999 });
  const kind = fc.constantFrom('entry', 'tp', 'sl', 'order');
  const others = fc.array(fc.record({ kind, price }), { maxLength: 40, size: 'max' });
  const closes = fc.array(price, { minLength: 1 });
  const property = fc.property(closes, others, fc.integer({ min: -12, max: 3 }), (closes, others, power) => {
    const scaled = (value) => decimal(`${value}e${power}`);
    const all = [...others, { kind: 'liquidation', price: 1 }];
    const lines = all.map((line) => ({ ...line, price: scaled(line.price) }));
    const chart = chartOf(closes.map(scaled), { lines });
    expect(chartSvg(chart)).not.toMatch(/NaN|Infinity|undefined/);
    const marks = labels(chart).filter(([label]) => /^(AVG|TP|SL|LMT|LIQ)$/.test(label));
    expect(marks).toHaveLength(Math.min(12, lines.length));
    expect(marks.map(([label]) => label)).toContain('LIQ');
    expect(marks.every(([, y], index) => y >= (marks[index - 1]?.[1] ?? 60) + 26 && y < 590)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
