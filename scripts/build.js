// Builds dist/, or with --vercel the serverless function. Plain JavaScript, so that it needs no development tools.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

const { values } = parseArgs({ options: { vercel: { type: 'boolean' }, 'if-stale': { type: 'boolean' } } });

function isFresh() {
  const built = statSync('dist/cli.js', { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const inside = (folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path));
  return ['package.json', ...inside('src'), ...inside('scripts')].every((path) => statSync(path).mtimeMs < built);
}

if (!(values['if-stale'] && isFresh())) {
  const { bundleCli, bundleVercel } = await import('./bundle.js');
  await (values.vercel
    ? bundleVercel(join(process.cwd(), '.vercel', 'output'))
    : bundleCli(join(process.cwd(), 'dist')));
}
