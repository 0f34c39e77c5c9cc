import { readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { createLog } from '../../../src/lib/log.ts';
import { converse } from '../../../src/platforms/terminal/converse.ts';
import { createScreen } from '../../../src/platforms/terminal/screen.ts';

const card = (parts) => ({ title: 'Card', rows: [], items: [], notes: [], buttons: [], ...parts });
const ORDER = card({
  title: 'Buy',
  rows: [
    ['Value', '$99'],
    ['手数料', '$1'],
  ],
  buttons: [
    [
      { label: 'Confirm', data: 'yes' },
      { label: 'Site', url: 'https://example.com' },
      { label: 'Next ›', data: 'next' },
    ],
  ],
});

/** Pipes `typed` to a bot that answers each command with the card of that name. */
async function talk(typed, cards) {
  const events = [];
  const output = new PassThrough();
  const chat = {
    async handle({ input }) {
      events.push(input);
      if (input.name === 'crash') throw new Error('down');
      const message = cards[input.name];
      return { language: 'en', deleteInput: input.text === 'sesame', type: message ? 'message' : 'none', message };
    },
    flush: async () => events.push('flush'),
  };
  const host = { chat: async () => chat, log: createLog({ level: 'silent', secrets: [] }) };
  const ok = await converse(
    createScreen({ input: Readable.from([typed]), output }),
    host,
    new AbortController().signal,
  );
  return { ok, events, inputs: events.filter((event) => event !== 'flush'), shown: String(output.read()) };
}

test('a card shows aligned rows, numbered buttons and the addresses of links', async () => {
  const { shown, events } = await talk('\ufeff／BUY  BTC $100\r\n\n', { buy: ORDER });
  expect(shown).toContain(
    'Buy\n  Value   $99\n  手数料  $1\n  [1] Confirm   [2] Next ›\n  Site: https://example.com\n',
  );
  expect(events).toEqual([{ type: 'command', name: 'buy', text: 'BTC $100' }, 'flush']);
});

test('a number or a label in any case presses a button, also after a card without buttons', async () => {
  const { inputs } = await talk('/buy\n/help\n1\n２\n CONFIRM \nnext\nconfirm?', { buy: ORDER, help: card({}) });
  expect(inputs.slice(2).map((input) => input.data ?? input.type)).toEqual(['yes', 'next', 'yes', 'next', 'text']);
});

test('a number that no button has presses nothing', async () => {
  const { inputs, shown } = await talk('/buy\n3\n0', { buy: ORDER });
  expect(inputs).toHaveLength(1);
  expect(shown).toContain('The last card has no button 3.');
});

test('control characters from a venue never reach the terminal', async () => {
  const { shown } = await talk('/x', { x: card({ title: 'A\x1b[2J\rB\u202e\x9b', notes: ['one\nFilled'] }) });
  expect(shown).toContain('A\ufffd[2J\ufffdB\ufffd\ufffd\n  one\n  Filled');
});

test('an attachment is saved under a safe name, and its path shown', async () => {
  const { shown } = await talk('/x', { x: card({ attachment: { name: '../a.csv', bytes: Buffer.from('1,2') } }) });
  const [path] = /\S+1-\.\._a\.csv/.exec(shown);
  expect(readFileSync(path, 'utf8')).toBe('1,2');
  rmSync(dirname(path), { recursive: true });
});

test('a line that held a secret is not echoed', async () => {
  expect((await talk('/connect sesame', {})).shown).not.toContain('sesame');
});

test('a line that fails is reported, and the next one is still handled', async () => {
  const { ok, shown } = await talk('/crash\n/buy', { buy: ORDER });
  expect(ok).toBe(false);
  expect(shown).toMatch(/did not go through.*Confirm/s);
});
