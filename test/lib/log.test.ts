import { sql } from 'drizzle-orm';
import { expect, onTestFinished, test } from 'vitest';
import { connect } from '../../src/db/connect.ts';
import { createLog } from '../../src/lib/log.ts';
import { createDatabase } from '../support/postgres.ts';

function capture(secrets: string[] = []) {
  const lines = [];
  const log = createLog({ level: 'info', secrets, destination: { write: (line) => lines.push(line) } });
  return { log, lines };
}

test('a configured secret is removed from messages, fields, causes and a child logger', () => {
  const secret = 'hunter"2/x';
  const { log, lines } = capture([secret]);
  const cause = new AggregateError([new Error(`at ?q=${encodeURIComponent(secret)}`)], secret);
  log.child({ bound: secret }).error({ a: [{ b: { problem: new Error('outer', { cause }) } }] }, 'saw %s', secret);
  log.error(new Error(secret));

  expect(lines.join()).not.toContain('hunter');
  expect(JSON.parse(lines[0])).toMatchObject({
    level: 'error',
    msg: 'saw [redacted]',
    a: [{ b: { problem: { message: 'outer', cause: { errors: [{ message: 'at ?q=[redacted]' }] } } } }],
  });
});

test.each([
  ['https://api.telegram.org/bot123:short/getMe', 'https://api.telegram.org/bot[redacted]/getMe'],
  [`token 123456789:${'A-b'.repeat(12)}`, 'token [redacted]'],
  ['PATCH /webhooks/42/tok.en/messages/@original', 'PATCH /webhooks/42/[redacted]/messages/@original'],
  ['POST /api/link/Zm9vYmFyYmF6cXV4_-Zm9v/complete', 'POST /api/link/[redacted]/complete'],
  [`key 0x${'ab'.repeat(32)} of 0x${'cd'.repeat(20)}`, `key [redacted] of 0x${'cd'.repeat(20)}`],
  ['postgres://me:p@ss@db.example/outcry', 'postgres://me:[redacted]@db.example/outcry'],
  ['https://node.example/?apiKey=abc&page=2', 'https://node.example/?apiKey=[redacted]&page=2'],
])('%s loses its secret though nobody configured it', (text, expected) => {
  const { log, lines } = capture();
  log.info({ text });
  expect(JSON.parse(lines[0]).text).toBe(expected);
});

test('fields named like secrets, bytes and cycles are left out', () => {
  const { log, lines } = capture();
  const signer = { address: '0x1', privateKey: 'k', bytes: Buffer.from('key'), nonce: 5n };
  log.info({ signer: Object.assign(signer, { self: signer }), headers: { Authorization: 'x' } });
  expect(JSON.parse(lines[0])).toMatchObject({
    signer: { address: '0x1', privateKey: '[redacted]', bytes: '[3 bytes]', nonce: 5, self: '[omitted]' },
    headers: { Authorization: '[redacted]' },
  });
});

test('a failed query is logged with its SQL and its code, but none of its values', async () => {
  const { db, close } = connect(await createDatabase());
  onTestFinished(close);
  const { log, lines } = capture();
  for (const query of [
    sql`insert into users (id, name) values (${'telegram:1'}, ${'sesame\nsesame'})`,
    sql`select ${'sesame'}::text::numeric`,
  ]) {
    await db.execute(query).catch((err) => log.error({ err }));
  }

  expect(lines.map((line) => JSON.parse(line).err.cause.code)).toEqual(['23502', '22P02']);
  expect(lines[0]).toContain('insert into users');
  expect(lines.join()).not.toContain('sesame');
});
