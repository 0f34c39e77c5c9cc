import { cpSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { esbuildTextImports } from './text-imports.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const require = createRequire(import.meta.url);

/** Those that src/cards/chart/png.ts draws with. */
const FONTS = ['400Regular/Inter_400Regular.ttf', '600SemiBold/Inter_600SemiBold.ttf'];

/** Split, so that a platform or a venue is not even parsed until it is used. */
const common = {
  absWorkingDir: root,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  chunkNames: 'chunks/[name]-[hash]',
  plugins: [esbuildTextImports],
  logLevel: 'warning',
};

/** The `outcry` command. Its dependencies stay in node_modules. */
export async function bundleCli(outdir) {
  rmSync(outdir, { recursive: true, force: true });
  await build({ ...common, entryPoints: ['src/cli.ts'], outdir, packages: 'external' });
  writeFileSync(join(outdir, 'exit.html'), await exitPage());
}

/** The page that the bot serves at /exit, for any other host to serve as well. */
export async function exitPage() {
  const entryPoints = ['src/web/exit/page.ts'];
  const { outputFiles } = await build({ ...common, entryPoints, splitting: false, write: false });
  const source = Buffer.from(outputFiles[0].contents).toString('base64');
  return (await import(`data:text/javascript;base64,${source}`)).EXIT_PAGE;
}

/** A folder in Vercel's Build Output format, holding one function that needs nothing outside itself. */
export async function bundleVercel(output) {
  const outdir = join(output, 'functions', 'index.func');
  rmSync(output, { recursive: true, force: true });
  await build({
    ...common,
    entryPoints: { index: 'src/vercel.ts' },
    outdir,
    outExtension: { '.js': '.mjs' },
    external: ['@resvg/resvg-js'],
    // grammY tells an AbortSignal by its class name.
    minify: true,
    keepNames: true,
    banner: {
      js: "import{createRequire as __require_of}from'node:module';const require=__require_of(import.meta.url);",
    },
  });

  for (const folder of ['locales', 'assets'].filter((name) => existsSync(join(root, name)))) {
    cpSync(join(root, folder), join(outdir, folder), { recursive: true });
  }
  for (const font of FONTS) cpSync(require.resolve(`@expo-google-fonts/inter/${font}`), join(outdir, 'assets', font));
  copyNative('@resvg/resvg-js', outdir);

  const writeJson = (path, value) => writeFileSync(path, `${JSON.stringify(value, null, 2)}\n`);
  writeJson(join(output, 'config.json'), { version: 3, routes: [{ src: '/(.*)', dest: '/index' }] });
  writeJson(join(outdir, '.vc-config.json'), {
    runtime: 'nodejs24.x',
    handler: 'index.mjs',
    launcherType: 'Nodejs',
    // The helpers would read the body, and Discord signs its exact bytes.
    shouldAddHelpers: false,
    maxDuration: 300,
    regions: require('../vercel.json').regions,
  });
}

/** A native package cannot be bundled. Its binary is in whichever of its optional dependencies npm installed. */
function copyNative(name, outdir) {
  const manifest = require.resolve(`${name}/package.json`);
  const modules = join(dirname(manifest), '..', '..');
  for (const part of [name, ...Object.keys(require(manifest).optionalDependencies)]) {
    if (!existsSync(join(modules, part))) continue;
    cpSync(join(modules, part), join(outdir, 'node_modules', part), { recursive: true });
  }
}
