import { describe } from 'vitest';
import { faults } from './faults.ts';
import { linking } from './linking.ts';
import { type Subject, useBench } from './subject.ts';
import { together } from './together.ts';
import { trading } from './trading.ts';

/** What every venue has to do, from chat, against its own strict fake. */
export function conformance(subject: Subject) {
  const bench = useBench(subject);
  describe('linking', () => linking(bench));
  describe('trading', () => trading(bench));
  describe('faults', () => faults(bench));
  describe('with the rest of the bot', () => together(bench));
}
