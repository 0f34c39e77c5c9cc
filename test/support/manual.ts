import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = ['README.md', ...readdirSync('docs', { recursive: true }).map((name) => `docs/${name}`)].filter(
  (path) => path.endsWith('.md'),
);

/** Every chat command that a page shows with arguments, in backticks or on a line of a code block. */
export function examplesIn(path: string): string[] {
  const text = readFileSync(path, 'utf8');
  const found = [...text.matchAll(/`(\/[a-z]+ [^`<…\n]+)`|^(?:> )?(\/[a-z]+ [^<…\n]+?)(?: {2,}.*)?$/gm)];
  return [...new Set(found.map(([, inline, line]) => inline ?? line))];
}
