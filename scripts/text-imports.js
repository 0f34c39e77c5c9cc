import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { build } from 'esbuild';

const SUFFIX = /\?(script|raw)$/;

/** `./client.ts?script` is that browser script, bundled, as a string; `./page.css?raw` is the file's text. */
async function textOf(id) {
  const file = id.replace(SUFFIX, '');
  if (id.endsWith('?raw')) return readFile(file, 'utf8');
  const { outputFiles } = await build({
    entryPoints: [file],
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2020',
    write: false,
  });
  return outputFiles[0].text;
}

export const esbuildTextImports = {
  name: 'text-imports',
  setup(bundler) {
    bundler.onResolve({ filter: SUFFIX }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.replace(SUFFIX, '')),
      suffix: path.slice(path.lastIndexOf('?')),
    }));
    bundler.onLoad({ filter: /./, namespace: 'file' }, async ({ path, suffix }) =>
      SUFFIX.test(suffix) ? { contents: await textOf(path + suffix), loader: 'text' } : undefined,
    );
  },
};

export const viteTextImports = {
  name: 'text-imports',
  enforce: 'pre',
  load: async (id) => (SUFFIX.test(id) ? `export default ${JSON.stringify(await textOf(id))}` : undefined),
};
