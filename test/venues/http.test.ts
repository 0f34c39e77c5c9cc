import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import * as z from 'zod';
import { parseAnswer, refuseIfBlocked, zDecimal } from '../../src/venues/answer.ts';
import { NotSentError, UnknownError } from '../../src/venues/errors.ts';
import { createHttp, withPriority } from '../../src/venues/http.ts';
import { typedDataRequest } from '../../src/venues/typed-data.ts';
import { FAILURES, type FakeServer, type Reply, startFakeServer } from '../fakes/server.ts';

const RATE_LIMITED = { name: 'RefusedError', reason: 'rateLimited' };

let server: FakeServer;
let reply: Reply;
let now: number;

beforeEach(async () => {
  reply = { json: 'ok' };
  now = 1_800_000_000_000;
  server = await startFakeServer({ handle: () => reply, isWrite: () => true, notFound: () => undefined });
});
afterEach(() => server.close());

function sharedMeter() {
  const totals = new Map();
  const meter = {
    calls: 0,
    async add(minute, weight) {
      meter.calls++;
      return totals.set(minute, (totals.get(minute) ?? 0) + weight).get(minute);
    },
  };
  return meter;
}

function client(meter = sharedMeter(), timeout = 5000) {
  const http = createHttp({ weightPerMinute: 1000, meter, clock: () => now, timeout });
  return (changes = {}, priority = 'trader') =>
    withPriority(priority, () => http({ url: server.url, body: '{"名":1}', weight: 1, ...changes }));
}

describe('did it happen?', () => {
  test('a body arrives byte for byte, and a 4xx is handed back', async () => {
    reply = { status: 422, text: '不可' };
    expect(await client()()).toMatchObject({ status: 422, text: '不可' });
    expect(server.requests).toMatchObject([
      { method: 'POST', body: '{"名":1}', headers: { 'user-agent': 'outcry-bot' } },
    ]);
  });

  test('a closed port, a failed handshake and a bad header are not sent', async () => {
    await expect(client()({ url: server.url.replace('http', 'https') })).rejects.toBeInstanceOf(NotSentError);
    await expect(client()({ headers: { key: 'a\nb' } })).rejects.toBeInstanceOf(NotSentError);
    await server.setDown('refuse');
    await expect(client()()).rejects.toBeInstanceOf(NotSentError);
    expect(server.requests).toEqual([]);
  });

  test.each(FAILURES)('%s is unknown, and a write is not repeated', async (failure) => {
    await client()();
    server.failNextWrite({ taken: true, failure });
    const call = client(sharedMeter(), failure === 'hang' ? 500 : 5000)();
    await expect(call.then((response) => parseAnswer(response, z.string()))).rejects.toBeInstanceOf(UnknownError);
    expect(server.requests).toHaveLength(2);
  });

  test('a read is tried again when a kept-alive connection is dead', async () => {
    await client()();
    server.failNextWrite({ taken: false, failure: 'reset' });
    expect(await client()({ repeatable: true })).toMatchObject({ text: '"ok"' });
  });

  test('a redirect is not followed', async () => {
    reply = { status: 307, headers: { location: `${server.url}/elsewhere` }, text: '' };
    await expect(client()()).rejects.toBeInstanceOf(UnknownError);
    expect(server.requests).toHaveLength(1);
  });

  test('an answer over the size cap is cut off', async () => {
    reply = { text: 'x'.repeat(17 * 1024 * 1024) };
    await expect(client()()).rejects.toMatchObject({ name: 'UnknownError', message: expect.stringContaining('over') });
  });
});

describe('the budget', () => {
  test.each(['30', new Date(1_800_000_030_000).toUTCString()])(
    'Retry-After: %s pauses all but orders',
    async (value) => {
      const call = client();
      reply = { status: 429, headers: { 'retry-after': value }, text: '' };
      await expect(call()).rejects.toMatchObject(RATE_LIMITED);
      reply = { json: 'ok' };
      now += 29_000;
      await expect(call()).rejects.toMatchObject(RATE_LIMITED);
      await call({}, 'order');
      now += 1000;
      await call();
      expect(server.requests).toHaveLength(3);
    },
  );

  test('background work stops first, then traders, and orders never, across instances', async () => {
    const meter = sharedMeter();
    const [one, two] = [client(meter), client(meter)];
    await one({ weight: 500 }, 'background');
    await expect(two({}, 'background')).rejects.toMatchObject(RATE_LIMITED);
    await two({ weight: 450 });
    await expect(two()).rejects.toMatchObject(RATE_LIMITED);
    await two({ weight: 100 }, 'order');
    now += 60_000;
    await two({}, 'background');
    expect(server.requests).toHaveLength(4);
  });

  test('light reads reach the meter in blocks', async () => {
    const meter = sharedMeter();
    const call = client(meter);
    for (let count = 0; count < 21; count++) await call({ weight: 2 });
    expect(meter.calls).toBe(3);
  });

  test('a stuck meter delays no trader or order, and a broken one fails nobody', async () => {
    const stuck = client({ add: () => new Promise(() => {}) });
    await Promise.all([stuck(), stuck({}, 'order')]);
    await client({ add: () => Promise.reject(new Error('down')) })({}, 'background');
    expect(server.requests).toHaveLength(3);
  });
});

describe('answers', () => {
  test('decimals are normalised', () => {
    const values = ['104250.0', '-0.0', '0.00120', 1.2e-7, '1E3', '-5', '007'];
    expect(values.map((value) => zDecimal.parse(value))).toEqual([
      '104250',
      '0',
      '0.0012',
      '0.00000012',
      '1000',
      '-5',
      '7',
    ]);
    expect(['', 'NaN', '1e999999', '0x10', null].filter((value) => zDecimal.safeParse(value).success)).toEqual([]);
  });

  test('an unreadable answer names the field', () => {
    const response = { status: 200, headers: {}, text: '{"a":[{"px":"x"}]}' };
    expect(() => parseAnswer(response, z.object({ a: z.array(z.object({ px: zDecimal })) }))).toThrow('[a,0,px]');
  });

  test("a gateway's 403 and any 451 are about the region, and the API's own 403 is not", () => {
    const check = (status, text) => () => refuseIfBlocked({ status, text, headers: {} });
    expect(check(403, '<html>')).toThrow(expect.objectContaining({ reason: 'region' }));
    expect(check(451, '{}')).toThrow(expect.objectContaining({ reason: 'region' }));
    expect(check(403, '{"error":"bad key"}')).not.toThrow();
  });
});

test('typed data for a wallet names its domain fields and keeps large integers whole', () => {
  const types = { Grant: [{ name: 'id', type: 'uint256' }] };
  expect(
    typedDataRequest({ domain: { chainId: 1n }, types, primaryType: 'Grant', message: { id: 2n ** 64n } }),
  ).toEqual({
    typedData: {
      domain: { chainId: 1 },
      types: { ...types, EIP712Domain: [{ name: 'chainId', type: 'uint256' }] },
      primaryType: 'Grant',
      message: { id: '18446744073709551616' },
    },
  });
});
