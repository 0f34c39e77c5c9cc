import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { resolve } from '../../fakes/discord/markdown.ts';
import { card, type Scripted, says, startScripted } from './scripted.ts';

const MARKUP = [
  '[claim](https://example.com/a_b_c)',
  '**bold** __under__ ~~gone~~ ||hidden|| `code`',
  '# heading',
  '-# small',
  '> quote',
  '- item',
  '1. first',
  '@everyone @here',
  '<@1> <@&2> <#3> <t:4:R> </buy:5>',
  ':100:',
  'back\\*slash',
  'https://example.com/*a*',
];

let bot: Scripted;
beforeAll(async () => {
  bot = await startScripted();
});
afterAll(() => bot.discord.close());

async function show(parts) {
  const ada = bot.client();
  await bot.turn(() => ada.send('/buy'), says(card(parts)));
  return { ...ada.seen()[0], body: bot.discord.calls.at(-1).body };
}

const everywhere = (a, b) => ({ title: a, rows: [[a, b]], items: [{ title: b, lines: [a] }], notes: [b] });
const asRead = (a, b) => `${a}\n${a}: ${b}\n\n${b}\n${a}\n\n${b}`;

test('a card is one embed, coloured by its tone', async () => {
  const { body } = await show({
    title: 'Buy 0.001 BTC · PAPER',
    tone: 'good',
    rows: [
      ['Worst price', '97,937 (0.5%)'],
      ['Change', '-1.2% at 12:30:05'],
    ],
    items: [{ title: 'ETH', lines: ['Long 2'] }],
    notes: ['Valid for 60 s'],
    buttons: [[{ label: 'Confirm', data: 'c:1', style: 'success' }], [{ label: 'Open', url: 'https://example.com' }]],
  });
  expect(body.embeds).toEqual([
    {
      title: 'Buy 0.001 BTC · PAPER',
      description: 'Worst price: **97,937 (0.5%)**\nChange: **-1.2% at 12:30:05**\n\n**ETH**\nLong 2\n\nValid for 60 s',
      color: 0x2ea043,
    },
  ]);
  expect(body.components.map((row) => row.components)).toEqual([
    [{ type: 2, style: 3, label: 'Confirm', custom_id: 'c:1' }],
    [{ type: 2, style: 5, label: 'Open', url: 'https://example.com' }],
  ]);
});

test.each(MARKUP.slice(0, -1))('the fake acts on %j when it is not escaped', (text) => {
  expect(resolve(text)).not.toBe(text);
});

test.each(MARKUP)('%j stays text in every part of a card', async (text) => {
  expect((await show(everywhere(text, text))).text).toBe(asRead(text, text));
});

test('any mix of markup stays text', async () => {
  const pieces = [...'\\*_~`|[]()<>#-:.@& \n1a', '**', 'https://', 'https://a', '@here', '1. ', '<@1>', ':ab', '😀'];
  const text = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 10 }).map((parts) => parts.join(''));
  await fc.assert(
    fc.asyncProperty(text, text, async (a, b) => {
      expect((await show(everywhere(a, b))).text).toBe(asRead(a, b));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('a plain address is left whole, so that it still opens', async () => {
  const note = 'Open https://bot.example/link/a_b-c_d now';
  expect((await show({ notes: [note] })).body.embeds[0].description).toBe(note);
});

test.each([
  ['a long title', { title: '*'.repeat(1900) }],
  ['a long note', { title: '*', notes: ['*'.repeat(1899)] }],
  ['many rows', { title: '*'.repeat(100), rows: Array(100).fill(['*'.repeat(9), '*'.repeat(9)]) }],
])('a full page with %s loses nothing when every character needs escaping', async (_, parts) => {
  expect((await show(parts)).text.replace(/[^*]/g, '')).toHaveLength(1900);
});

test('what cannot fit is cut between characters', async () => {
  const seen = await show({ notes: ['*'.repeat(3000)], buttons: [[{ label: '😀'.repeat(50), data: 'r:1' }]] });
  expect(seen.text).toMatch(/^Card\n\*{2000,}…$/);
  expect(seen.buttons[0].label).toBe(`${'😀'.repeat(39)}…`);
});

test('a file is attached beside the embed, and a picture inside it', async () => {
  const bytes = new TextEncoder().encode('a,b\r\n');
  const file = await show({ attachment: { kind: 'file', name: 'fills.csv', bytes } });
  const picture = await show({ attachment: { kind: 'image', name: 'chart.png', bytes } });
  expect(file.attachment).toEqual({ name: 'fills.csv', bytes });
  expect([file, picture].map(({ body }) => body.embeds[0].image)).toEqual([
    undefined,
    { url: 'attachment://chart.png' },
  ]);
});
