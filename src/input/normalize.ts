import { Problem } from '../lib/problem.ts';

const MAX_LENGTH = 300;

/** Text as it looks on the screen: full-width forms made plain, invisible characters gone, single spaces. */
export const fold = (text: string): string =>
  text
    .normalize('NFKC')
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .replace(/[\p{Pd}−]/gu, '-')
    .replace(/\s+/g, ' ')
    .trim();

/** `fold`, for text that may hold numbers. */
export function normalize(text: string): string {
  if (text.length > MAX_LENGTH) throw new Problem('input.tooLong', { limit: MAX_LENGTH });
  // Folding would turn 10² into 102.
  const raised = text.match(/\p{No}/u);
  if (raised) throw new Problem('input.unreadable', { text: raised[0] });
  return fold(text)
    .replaceAll('×', 'x')
    .replace(/(?<=\d)。(?=\d)/g, '.');
}
