import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { checkAlerts } from '../../src/alerts/check.ts';
import { publicHttps } from '../../src/alerts/webhooks/address.ts';
import { deliverWebhooks } from '../../src/alerts/webhooks/deliver.ts';
import { post } from '../../src/alerts/webhooks/post.ts';
import { rotateKeys } from '../../src/keys/rotate.ts';
import { createVault } from '../../src/keys/vault.ts';
import { PLATFORMS, useWorld } from '../support/world.ts';
import { DAY, MINUTE, moveTo, newGroup, resetAfterEach, rung } from './support.ts';

const world = useWorld();
resetAfterEach(world);

let received: { path?: string; headers: IncomingHttpHeaders; body: string }[];
let answers: ((response: ServerResponse) => void)[];
let connections: number;
let port: number;
const server = createServer(async (request, response) => {
  received.push({ path: request.url, headers: request.headers, body: await text(request) });
  (answers.shift() ?? status(204))(response);
}).on('connection', () => connections++);
const status = (code: number, headers?) => (response: ServerResponse) => void response.writeHead(code, headers).end();

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  port = (server.address() as AddressInfo).port;
});
beforeEach(() => {
  [received, answers, connections] = [[], [], 0];
});
afterAll(() => server.close().closeAllConnections());

const ownServer = (_protocol: string, address: string) => address === '127.0.0.1';
const services = async () => (await world.app.core()).services;
const deliver = async () => deliverWebhooks(await services(), ownServer);
const open = (url: string, method = 'GET') => world.app.fetch(new Request(url, { method }));

async function setUp(who) {
  await who.say(`/webhook https://localhost:${port}/in?token=hush`);
  return who.client
    .seen()
    .flatMap(({ buttons }) => buttons)
    .findLast(({ url }) => url?.includes('/secret/')).url;
}

const reveal = async (page: string) => /whsec_[\w-]+/.exec(await (await open(page, 'POST')).text())?.[0];

/** An alert that has fired for a webhook on this file's server, which has no certificate. */
async function fired() {
  const ann = world.person();
  const secret = await reveal(await setUp(ann));
  await world.sql`update webhooks set url = replace(url, 'https:', 'http:')`;
  await ann.say('/alert BTC above 100k');
  world.hyperliquid.setPrice('BTC', 101000);
  await checkAlerts(await services());
  await (await world.app.core()).flush();
  return { ann, secret };
}

describe.each(PLATFORMS)('on %s', (platform) => {
  it('gives the page to the admin alone, and shows the secret once, to a POST', async () => {
    const { id, channel, member } = newGroup(world, platform);
    const { userId, say } = world.person(platform);
    await say('/start');
    const admin = world.person(platform, { userId, group: { id, channel, admin: true } });
    const page = await setUp(admin);
    expect(JSON.stringify(member.client.seen())).not.toContain('/secret/');

    for (const method of ['GET', 'HEAD', 'GET']) {
      const preview = await open(page, method);
      expect([preview.status, preview.headers.get('cache-control')]).toEqual([200, 'no-store']);
      expect(await preview.text()).not.toContain('whsec_');
    }
    const secrets = (await Promise.all([reveal(page), reveal(page), reveal(page)])).filter(Boolean);
    expect(secrets).toHaveLength(1);
    expect((await open(page)).status).toBe(410);
    const kept = JSON.stringify([admin.client.seen(), world.logs, await world.sql`select * from webhooks`]);
    expect(kept).not.toContain(secrets[0]);
  });
});

it('lets the page lapse', async () => {
  const page = await setUp(world.person());
  await world.skip(16 * MINUTE);
  expect(await reveal(page)).toBeUndefined();
});

it('signs a timestamp and the body, and retries with the same id and body until it is taken', async () => {
  const { ann, secret } = await fired();
  answers = [status(500), status(307, { location: `http://127.0.0.1:${port}/elsewhere` })];
  await deliver();
  await deliver();
  expect(received).toHaveLength(1);
  expect((await ann.say('/webhook')).text).toContain('HTTP 500');
  for (const _ of [1, 2, 3]) {
    await world.skip(2 * MINUTE);
    await deliver();
  }

  expect(received.map(({ path }) => path)).toEqual(Array(3).fill('/in?token=hush'));
  expect(new Set(received.map(({ headers }) => headers['outcry-timestamp'])).size).toBe(3);
  for (const { headers, body } of received) {
    const signature = createHmac('sha256', secret).update(`${headers['outcry-timestamp']}.${body}`).digest('hex');
    expect(headers).toMatchObject({
      'outcry-signature': `sha256=${signature}`,
      'outcry-delivery': JSON.parse(body).id,
    });
    expect(body).toBe(received[0].body);
  }
  expect(JSON.parse(received[0].body)).toEqual({
    id: expect.any(String),
    created_at: expect.any(String),
    type: 'alert',
    alert: {
      id: expect.any(String),
      kind: 'price',
      venue: 'hyperliquid',
      network: 'testnet',
      market: 'BTC',
      direction: 'up',
      level: '100000',
    },
    observed: { value: '101000', price: '101000', at: expect.any(String), past: false },
  });
  const { text } = await ann.say('/webhook');
  expect(text).toContain('Delivered (HTTP 204)');
  expect(text).not.toContain('hush');
});

it('gives up after seven attempts, and tries a test once', async () => {
  const { ann } = await fired();
  await ann.say('/webhook test');
  answers = Array(20).fill(status(503));
  for (let day = 0; day < 9; day++) {
    await deliver();
    await world.skip(DAY);
  }
  expect(received.map(({ body }) => JSON.parse(body).type).sort()).toEqual([...Array(7).fill('alert'), 'test']);
});

it('drops what was waiting when the webhook is removed', async () => {
  await (await fired()).ann.say('/webhook off');
  await deliver();
  expect(received).toEqual([]);
});

it('signs with the same secret after the keys are rotated', async () => {
  const { secret } = await fired();
  const { db } = await services();
  await rotateKeys({ db, vault: createVault(['22'.repeat(32), '11'.repeat(32)]) });
  await deliverWebhooks({ ...(await services()), vault: createVault(['22'.repeat(32)]) }, ownServer);
  const [{ headers, body }] = received;
  expect(headers['outcry-signature']).toContain(
    createHmac('sha256', secret).update(`${headers['outcry-timestamp']}.${body}`).digest('hex'),
  );
});

it('under the real rule, opens no connection to loopback by name or by number', async () => {
  const ann = world.person();
  expect((await ann.say(`/webhook https://127.0.0.1:${port}/`)).text).toContain('not a public address');
  await setUp(ann);
  await ann.say('/alert BTC above 100k');
  await moveTo(world, 101000);
  expect(rung(ann)).toHaveLength(1);
  expect((await ann.say('/webhook')).text).toContain('does not lead to a public address');
  const url = new URL(`https://127.0.0.1:${port}/`);
  expect(await post({ url, headers: {}, body: '' }, publicHttps)).toEqual({ failure: 'forbidden' });
  expect(connections).toBe(0);
});

it.each([
  ['never answers', () => {}, { failure: 'timeout' }],
  ['sends a body without end', (response) => response.writeHead(200).write('x'), { status: 200 }],
  ['sends huge headers', status(200, { filler: 'x'.repeat(20_000) }), { failure: 'unreachable' }],
  ['switches protocols', status(101, { connection: 'upgrade', upgrade: 'x' }), { failure: 'unreachable' }],
])('does not hang on a server that %s', async (_, answer, outcome) => {
  answers = [answer];
  const url = new URL(`http://127.0.0.1:${port}/`);
  expect(await post({ url, headers: {}, body: '{}' }, ownServer, outcome.failure === 'timeout' ? 100 : 5000)).toEqual(
    outcome,
  );
});
