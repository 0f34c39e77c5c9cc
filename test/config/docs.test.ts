import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readEnvFile } from '../../src/config/env-file.ts';
import { readSettings } from '../../src/config/read.ts';
import { COMMANDS } from '../../src/operator/main.ts';
import { LIVE_VENUES } from '../../src/venues/registry.ts';

const firstColumn = (file, pattern) => [...readFileSync(file, 'utf8').matchAll(pattern)].map(([, name]) => name);

function settingsRead() {
  const names = new Set<string>();
  const given = { VENUES: Object.keys(LIVE_VENUES).join() };
  readSettings(new Proxy(given, { get: (_, name: string) => names.add(name) && given[name] }));
  return [...names];
}

test('docs/settings.md lists exactly the settings that are read', () => {
  const common = new RegExp(
    `^(${Object.keys(LIVE_VENUES).join('|').replaceAll('-', '_')})(?=_API_URL$|_WEIGHT_PER_MINUTE$)`,
    'i',
  );
  const read = settingsRead().map((name) => name.replace(common, '<VENUE>'));
  expect(new Set(firstColumn('docs/settings.md', /^\| `([A-Z_<>]+)` +\|/gm))).toEqual(new Set(read));
});

test('.env.example holds only real settings, and copied as it is changes nothing', () => {
  const { values, problems } = readEnvFile('.env.example');
  expect(settingsRead()).toEqual(expect.arrayContaining(Object.keys(values)));
  expect(readSettings(values, problems)).toEqual(readSettings({}));
});

test('docs/operating.md lists every command', () => {
  expect(firstColumn('docs/operating.md', /^\| `outcry ([a-z-]+)` +\|/gm)).toEqual(Object.keys(COMMANDS));
});
