import { Problem } from '../../src/lib/problem.ts';

/** The key of the Problem that `read` throws, without `input.`. Any other error fails the test. */
export function refusal(read: () => unknown) {
  try {
    read();
  } catch (error) {
    if (error instanceof Problem) return error.key.replace('input.', '');
    throw error;
  }
  return undefined;
}
