import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { lazy } from '../../lib/lazy.ts';
import { packagePath } from '../../lib/package-path.ts';

/** Inter has no Chinese, Japanese or Korean, so images hold only tickers and numbers. */
const FONT_FILES = ['400Regular/Inter_400Regular.ttf', '600SemiBold/Inter_600SemiBold.ttf'];

/** The serverless bundle has no node_modules to look in, and carries the fonts in `assets`. */
function findFont(file: string): string {
  const bundled = packagePath('assets', file);
  return existsSync(bundled) ? bundled : createRequire(import.meta.url).resolve(`@expo-google-fonts/inter/${file}`);
}

const load = lazy(async () => ({
  resvg: await import('@resvg/resvg-js'),
  font: { fontFiles: FONT_FILES.map(findFont), defaultFontFamily: 'Inter', loadSystemFonts: false },
}));

/** Draws on a worker thread, at the size that the SVG states. */
export async function renderPng(svg: string): Promise<Uint8Array> {
  const { resvg, font } = await load();
  return (await resvg.renderAsync(svg, { font })).asPng();
}
