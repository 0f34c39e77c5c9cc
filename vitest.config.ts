import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { viteTextImports } from './scripts/text-imports.js';

/** The suites that `npm test` leaves out. Each has a script of its own. */
const SUITES = {
  tour: 'test/tour',
  browser: 'test/browser',
  vectors: 'test/vectors',
  recorded: 'test/recorded',
  faults: 'test/faults',
  deploy: 'test/deploy',
  chain: 'test/chain',
  venues: 'test/venues/conformance',
};
const WITHOUT_DATABASE = ['vectors', 'recorded'];

const filesOf = (path: string) => [`${path}/**/*.test.ts`, `${path}.test.ts`];

const project = (name: string, include: string[], exclude: string[] = []) => ({
  plugins: [viteTextImports],
  test: {
    name,
    include,
    exclude,
    globalSetup: WITHOUT_DATABASE.includes(name) ? [] : ['test/support/global-setup.ts'],
    // Otherwise every stylesheet is emptied, even one that is imported as text.
    css: true,
    // Loading the app afresh for each file would take longer than most files' tests.
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});

export default defineConfig({
  test: {
    // Tests spend much of their time waiting on Postgres, so even two cores gain from two.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      project('main', filesOf('test'), Object.values(SUITES).flatMap(filesOf)),
      ...Object.entries(SUITES).map(([name, path]) => project(name, filesOf(path))),
    ],
  },
});
