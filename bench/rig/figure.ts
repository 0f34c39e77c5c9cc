/** One row of the table. */
export interface Figure {
  name: string;
  result: string;
  target: string;
  met: boolean;
}

export const percentile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
export const median = (values: number[]) => percentile(values, 0.5);

export const ms = (value: number) => `${value.toFixed(value < 20 ? 2 : 0)} ms`;
export const whole = (value: number) => Math.round(value).toLocaleString('en');
export const times = (ratio: number) => `${ratio.toFixed(2)}x`;

/** Takes turns, in an order that flips, so that whatever else the machine does falls on both alike. */
export async function interleave(
  { warmUp, rounds }: { warmUp: number; rounds: number },
  ...samplers: ((round: number) => Promise<number>)[]
): Promise<number[][]> {
  const samples = new Map(samplers.map((sampler) => [sampler, [] as number[]]));
  for (let round = 0; round < warmUp + rounds; round++) {
    for (const sampler of round % 2 ? samplers.toReversed() : samplers) {
      samples.get(sampler).push(await sampler(round));
    }
  }
  return [...samples.values()].map((values) => values.slice(warmUp));
}

export const table = (figures: Figure[]) =>
  [
    '| Figure | Result | Target | Met |',
    '| --- | --- | --- | --- |',
    ...figures.map(({ name, result, target, met }) => `| ${name} | ${result} | ${target} | ${met ? 'yes' : 'no'} |`),
  ].join('\n');
