import fc from 'fast-check';

const sometimes = <T>(perThousand: number, arbitrary: fc.Arbitrary<T>) => ({ weight: perThousand, arbitrary });
const fault = <Kind extends string, Rest extends object>(
  kind: Kind,
  rest: { [K in keyof Rest]: fc.Arbitrary<Rest[K]> },
) => fc.record({ kind: fc.constant(kind), ...rest }) as fc.Arbitrary<{ kind: Kind } & Rest>;

const failure = fc.constantFrom('reset', '502', 'garbage', 'hang');
const lasting = fc.integer({ min: 200, max: 2000 });
const platform = fc.constantFrom('telegram', 'discord');

/** Faults are drawn for each confirmation and not by the clock, so a faster machine meets as many. */
const anyFault = fc.oneof(
  sometimes(640, fault('none', {})),
  sometimes(200, fault('venue answer lost', { taken: fc.boolean(), failure })),
  sometimes(30, fault('venue slow', { taken: fc.boolean(), lasting: fc.integer({ min: 1000, max: 20_000 }) })),
  sometimes(30, fault('look-ups blind', { count: fc.integer({ min: 1, max: 4 }) })),
  sometimes(10, fault('venue down', { how: fc.constantFrom('refuse', 'reset', '502'), lasting })),
  sometimes(50, fault('chat rate limit', { platform })),
  sometimes(10, fault('chat down', { platform, lasting })),
  sometimes(12, fault('kill -9', { instance: fc.nat(1) })),
  sometimes(12, fault('database connections cut', {})),
  sometimes(6, fault('database restart', { mode: fc.constantFrom('fast', 'immediate'), lasting })),
);

const turn = fc.record({
  extras: fc.record({ leverage: fc.constantFrom(false, false, true), stop: fc.constantFrom(false, false, true) }),
  taps: fc.constantFrom(1, 1, 2, 3),
  fault: anyFault,
  /** From the press to the fault, in milliseconds. */
  delay: fc.nat(200),
});

export type Turn = ReturnType<typeof plan>[number];

/** What each confirmation asks for and what goes wrong around it. */
export const plan = (count: number, seed: number) => fc.sample(fc.noBias(turn), { numRuns: count, seed });
