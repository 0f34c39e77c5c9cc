import { DIAGONAL, FULL_ROUNDS, PARTIAL_ROUNDS } from './constants.ts';
import { type Fp5, fp5, P } from './field.ts';

const WIDTH = 12;
const RATE = 8;

const at = (values: readonly bigint[], index: number): bigint => values[index] ?? 0n;
const total = (values: readonly bigint[]): bigint => values.reduce((sum, value) => sum + value);
const sbox = (value: bigint): bigint => value ** 7n % P;

/** Each block of four times the circulant matrix (2, 3, 1, 1), and then each value plus the sum of its column. */
function mix(state: bigint[]): bigint[] {
  const mixed = [0, 4, 8].flatMap((start) => {
    const block = state.slice(start, start + 4);
    return block.map((value, index) => total(block) + value + 2n * at(block, (index + 1) % 4));
  });
  return mixed.map((value, index) => (value + total([0, 4, 8].map((start) => at(mixed, start + (index % 4))))) % P);
}

const fullRound = (state: bigint[], constants: bigint[]): bigint[] =>
  mix(state.map((value, index) => sbox(value + at(constants, index))));

function partialRound(state: bigint[], constant: bigint): bigint[] {
  const next = state.with(0, sbox(at(state, 0) + constant));
  const sum = total(next);
  return next.map((value, index) => (value * at(DIAGONAL, index) + sum) % P);
}

export function permute(state: bigint[]): bigint[] {
  const opened = FULL_ROUNDS.slice(0, 4).reduce(fullRound, mix(state));
  return FULL_ROUNDS.slice(4).reduce(fullRound, PARTIAL_ROUNDS.reduce(partialRound, opened));
}

/** A sponge without padding, in which each chunk overwrites the start of the state. */
export function hash(values: readonly bigint[]): Fp5 {
  let state = Array<bigint>(WIDTH).fill(0n);
  for (let start = 0; start < values.length; start += RATE) {
    const chunk = values.slice(start, start + RATE);
    state = permute([...chunk, ...state.slice(chunk.length)]);
  }
  return fp5(state);
}
