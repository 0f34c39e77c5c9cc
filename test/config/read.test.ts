import { expect, test } from 'vitest';
import { readConfig, readSettings } from '../../src/config/read.ts';
import { secretsOf } from '../../src/config/secrets.ts';
import { LIVE_VENUES } from '../../src/venues/registry.ts';

const KEY = 'ab'.repeat(32);

function problemsOf(read) {
  try {
    read();
  } catch (error) {
    return error.problems;
  }
  return [];
}
const namesIn = (problems) => problems.map((problem) => problem.split(' ')[0]).sort();

test('with nothing set it is testnet, every ordinary venue, and paper on simulated prices', () => {
  const settings = readSettings({ PORT: '', NETWORK: ' ' });
  const ordinary = Object.keys(LIVE_VENUES).filter((id) => !LIVE_VENUES[id].optIn);
  expect(settings).toMatchObject({ network: 'testnet', port: 3000, dataDir: '.data', paper: { prices: 'simulated' } });
  expect(Object.keys(settings.venues)).toEqual([...ordinary, 'paper']);
});

test('a Telegram token alone is enough, and makes paper prices live', () => {
  expect(readSettings({ TELEGRAM_BOT_TOKEN: '1:a' })).toMatchObject({
    telegram: { token: '1:a', apiUrl: 'https://api.telegram.org' },
    paper: { prices: 'live' },
  });
});

test('values are read as people paste them', () => {
  const config = readConfig({
    DATABASE_URL: ' "postgresql://u:p@db/outcry" ',
    ENCRYPTION_KEY: `0x${KEY.toUpperCase()} , ${'cd'.repeat(32)},`,
    PORT: '８０８０',
    NETWORK: 'Mainnet',
    VENUES: 'Paper',
    PUBLIC_URL: 'https://Bot.example.com/',
    ALLOWED_USERS: 'Telegram:42; discord:7',
    HYPERLIQUID_API_URL: 'http://127.0.0.1:9/',
  });
  expect(config).toMatchObject({
    databaseUrl: 'postgresql://u:p@db/outcry',
    encryptionKeys: [KEY, 'cd'.repeat(32)],
    port: 8080,
    network: 'mainnet',
    publicUrl: 'https://bot.example.com',
    allowedUsers: ['telegram:42', 'discord:7'],
    paper: { source: { apiUrl: 'http://127.0.0.1:9' } },
  });
  expect(Object.keys(config.venues)).toEqual(['paper']);
  expect(secretsOf(config)).toEqual([config.databaseUrl, ...config.encryptionKeys]);
});

test('every bad or missing setting is named at once, with its fix and without its secret', () => {
  const problems = problemsOf(() =>
    readSettings({
      DATABASE_URL: 'mysql://u:sesame@db',
      PORT: '80a',
      PUBLIC_URL: 'http://bot.example.com',
      VENUES: 'paper,nasdaq',
      TELEGRAM_BOT_TOKEN: 'sesame',
      DISCORD_BOT_TOKEN: 'Bot sesame',
      ALLOWED_USERS: '@alice',
    }),
  );
  expect(namesIn(problems)).toEqual([
    'ALLOWED_USERS',
    'DATABASE_URL',
    'DISCORD_APPLICATION_ID',
    'DISCORD_BOT_TOKEN',
    'DISCORD_PUBLIC_KEY',
    'ENCRYPTION_KEY',
    'PORT',
    'PUBLIC_URL',
    'TELEGRAM_BOT_TOKEN',
    'TELEGRAM_WEBHOOK_SECRET',
    'VENUES',
  ]);
  expect(problems).toContain('PORT cannot be "80a". Set it to a whole number from 1 to 65535, in digits alone.');
  expect(problems.join()).not.toContain('sesame');
});

test('an allow-list of separators alone is refused, not read as "everyone"', () => {
  expect(namesIn(problemsOf(() => readSettings({ ALLOWED_USERS: ',' })))).toEqual(['ALLOWED_USERS']);
});

test('a serverless function must be given a database and a key', () => {
  expect(namesIn(problemsOf(() => readConfig({})))).toEqual(['DATABASE_URL', 'ENCRYPTION_KEY']);
});
