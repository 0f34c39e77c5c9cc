import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runOutcry, scratchFolder } from '../support/process.ts';

test('bad settings stop the start with one message, before anything is created', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, '.env'), 'NETWORK=main\nPORT=1\noops\n');
  const { code, stderr } = await runOutcry('start', { cwd, env: { PORT: '0' } });

  expect(code).toBe(1);
  expect(stderr).toBe(`Fix these settings, in .env or the environment:
- Line 3 of .env is not a setting. Write it as NAME=value on one line, or begin it with #.
- PORT cannot be "0". Set it to a whole number from 1 to 65535, in digits alone.
- NETWORK cannot be "main". Set it to one of testnet, mainnet.
`);
  expect(readdirSync(cwd)).toEqual(['.env']);
});

test.each([
  ['rotate-keys --help', 0, 'Usage: outcry'],
  ['constructor', 2, 'There is no command "constructor".'],
  ['migrate --dry-run', 2, 'outcry migrate takes no arguments.'],
  ['setup', 1, 'There is nothing to set up.'],
])('outcry %s exits with %i and says why', async (command, expected, text) => {
  const { code, stdout, stderr } = await runOutcry(command);
  expect(code).toBe(expected);
  expect(stdout + stderr).toContain(text);
});
