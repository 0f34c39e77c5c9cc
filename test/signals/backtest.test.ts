import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DAY } from '../../src/lib/time.ts';
import { readBars } from '../../src/signals/backtest/read.ts';
import { simulate } from '../../src/signals/backtest/simulate.ts';
import { dateOf } from '../../src/signals/calendar.ts';
import { runOutcry, scratchFolder } from '../support/process.ts';

const barsOf = (rows) =>
  rows.map(([flow, close], index) => ({
    date: dateOf(Date.UTC(2026, 2, 2) + index * DAY),
    flow: `${flow}`,
    close: `${close}`,
  }));
const QUIET = [10, -10, 10, -10, 10, -90].map((flow) => [flow, 100]);
/** The price doubles the day after a large inflow, before anyone could have traded on it, and then gains a tenth. */
const SURGE = barsOf([...QUIET, [900, 100], [900, 200], [900, 220]]);

it('trades a flow at the close after its own, and pays the fee', () => {
  const { reading, holding } = simulate(SURGE);
  expect(reading.map(({ worth }) => worth.toFixed(6))).toEqual(['1.000000', '0.999001', '1.098901']);
  expect(holding.at(-1).worth.toFixed(6)).toBe('2.197802');
});

it("lets no later data, nor a day's own flow, change that day's result", () => {
  const row = fc.tuple(fc.integer({ min: -500, max: 500 }), fc.integer({ min: 1, max: 999 }));
  const rows = fc.array(row, { minLength: 5, maxLength: 15 });
  const holds = fc.property(rows, row, row, rows, rows, (past, [flow, close], [otherFlow], future, otherFuture) => {
    const upToToday = (today, later) =>
      simulate(barsOf([...QUIET, ...past, today, ...later])).reading.slice(0, past.length + 1);
    expect(upToToday([flow, close], future)).toEqual(upToToday([otherFlow, close], otherFuture));
  });
  fc.assert(holds, { seed: 7, numRuns: 25 });
});

it.each([
  ['plain', 'date,flow,close\n2024-01-12,-1203.5,51234.56\n2024-01-13,,51200\n'],
  [
    'newest first, with other columns',
    'Close,Note,Date,Net flow\r\n51200,"a, b",2024/1/13,-\r\n51234.56,,2024/1/12,-1203.5',
  ],
  ['American', '\ufeffFlows\n\nDate,Flow,Price\n1/12/2024,"(1,203.50)","$51,234.56"\n1/13/2024,N/A,"$51,200"\n,,\n'],
  ['German', 'sep=;\ndate;flow;close\n12.01.2024;-1.203,5;51.234,56\n13.01.2024;;51.200\n'],
  ['UTF-16', Buffer.from('\ufeffdate\tflow\tclose\n12 Jan 2024\t−1203.5\t51234.56\n45304\t\t５１２００', 'utf16le')],
])('reads a %s file', (_, content) => {
  expect(readBars(Buffer.from(content))).toEqual([
    { date: '2024-01-12', flow: '-1203.5', close: '51234.56' },
    { date: '2024-01-13', flow: undefined, close: '51200' },
  ]);
});

it.each([
  ['01/02/2024,1,2', 'Line 2: "01/02/2024" could be 2024-01-02 or 2024-02-01.'],
  ['2024-01-02,1,2.345', 'Line 2: "2.345" could be 2.345 or 2345.'],
  ['2024-01-02,1,2\n\n2024-02-30,1,2', 'Line 4: "2024-02-30" is not a date'],
  ['2024-01-02,1,', 'Line 2: "" is not a number'],
  ['2024-01-02,1,0', 'Line 2: the close is 0.'],
  ['2024-01-02,1,42,000', 'Line 2 has more cells than the header.'],
  ['2024-01-02,1,2\n2024-01-02,3,2', 'Line 3: 2024-01-02 appears again'],
])('refuses %j, and says why', (rows, message) => {
  expect(() => readBars(Buffer.from(`date,flow,close\n${rows}`))).toThrow(message);
});

it('compares with holding from the command line', async () => {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, 'Flows.csv'),
    ['date,flow,close', ...SURGE.map((bar) => Object.values(bar).join())].join('\n'),
  );
  const { code, stdout } = await runOutcry('backtest Flows.csv', { cwd });
  expect(code).toBe(0);
  expect(stdout).toMatch(/Flow reading +\+9\.9% .* 1\n +without fees +\+10% .* 1\nHolding +\+119\.8%/);
  expect(await runOutcry('backtest')).toMatchObject({ code: 2, stderr: expect.stringContaining('takes one FILE') });
});
