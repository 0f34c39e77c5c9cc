import { takeDuration } from '../../input/time.ts';
import { tokenize } from '../../input/tokens.ts';

/** The first length of time anywhere in `text`, in milliseconds, and the text without it. */
export function splitSpan(text: string): { span?: number; rest: string } {
  const tokens = tokenize(text);
  for (let start = 0; start < tokens.length; start++) {
    const after = tokens.slice(start);
    const span = takeDuration(after);
    if (span) return { span, rest: [...tokens.slice(0, start), ...after].map((token) => token.text).join(' ') };
  }
  return { rest: text };
}
