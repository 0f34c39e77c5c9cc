import { readFileSync, statSync } from 'node:fs';
import { percent, signedPercent } from '../cards/format.ts';
import { readBars } from '../signals/backtest/read.ts';
import { FEE, performanceOf, type Step, simulate } from '../signals/backtest/simulate.ts';
import { daysSince } from '../signals/calendar.ts';
import type { Run } from './command.ts';

const MOST_BYTES = 1_000_000;

export const backtest =
  (file: string): Run =>
  async ({ print }) => {
    const stat = statSync(file, { throwIfNoEntry: false });
    if (!stat || stat.isDirectory()) throw new Error(`There is no file ${file}. Give a CSV of date, flow and close.`);
    if (stat.size > MOST_BYTES)
      throw new Error(`${file} is over 1 MB. Keep one row a day, and only date, flow and close.`);
    const bars = readBars(readFileSync(file));
    const flows = bars.filter(({ flow }) => flow !== undefined).length;
    const { reading, holding } = simulate(bars);
    const [first, last] = [reading[0]?.date, reading.at(-1)?.date];
    if (!first || !last || first === last) {
      throw new Error(
        `There is too little to trade on (days with a flow: ${flows}). Give at least 8, with flows that vary.`,
      );
    }

    const years = (daysSince(first, Date.parse(last)) + 1) / 365;
    const line = (name: string, ...cells: string[]): void =>
      print(name.padEnd(22) + cells.map((cell) => cell.padStart(12)).join(''));
    function report(name: string, steps: Step[]): void {
      const { gain, worstFall, sharpe, trades } = performanceOf(steps, years);
      line(name, signedPercent(gain, 1), percent(worstFall, 1), sharpe?.toFixed(2) ?? '-', String(trades));
    }
    print(`Read ${bars.length} days, ${flows} with a flow. Trading runs from ${first} to ${last}.`);
    print(`A flow is traded at the first close after its own day, for a fee of ${percent(FEE)}.\n`);
    line('', 'Return', 'Worst fall', 'Sharpe', 'Trades');
    report('Flow reading', reading);
    report('  without fees', simulate(bars, '0').reading);
    report('Holding', holding);
    return true;
  };
