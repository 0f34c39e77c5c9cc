import { expect, test } from 'vitest';
import { parseEnvFile } from '../../src/config/env-file.ts';

const CLEAN = '# Outcry\nPORT=8080\nCRON_SECRET=a#b=c\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['as it should be', CLEAN],
  ['with a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['with CR alone', CLEAN.replaceAll('\n', '\r')],
  ['as UTF-16', utf16(`\ufeff${CLEAN}`)],
  ['as big-endian UTF-16', utf16(`\ufeff${CLEAN}`).swap16()],
  ['as UTF-16 without a mark', utf16(CLEAN)],
  ['with quotes and comments', `PORT=8080 # web\nCRON_SECRET="a#b=c" # "tick"`],
  ['with curly quotes', 'PORT=“8080”\nCRON_SECRET=‘a#b=c’'],
  ['with stray spaces, export and lower case', '  export port = 8080\u00a0\n\n\tCRON_SECRET= a#b=c\u200b '],
])('a file saved %s reads the same', (_how, content) => {
  expect(parseEnvFile(Buffer.from(content))).toEqual({ values: { PORT: '8080', CRON_SECRET: 'a#b=c' }, problems: [] });
});

test('a line that cannot be read is named by its number, never by its text', () => {
  expect(parseEnvFile(Buffer.from('123:sesame\nA="sesame\nDATA_DIR=caf\xe9', 'latin1')).problems).toEqual([
    'Line 1 of .env is not a setting. Write it as NAME=value on one line, or begin it with #.',
    'Line 2 of .env opens a quote. Close it.',
    'Line 3 of .env is not UTF-8 text. Save the file as UTF-8.',
  ]);
});
