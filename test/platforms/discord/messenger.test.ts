import { inspect } from 'node:util';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { DeliveryError } from '../../../src/chat/messenger.ts';
import { createMessenger } from '../../../src/platforms/discord/messenger.ts';
import { card, type Scripted, says, startScripted } from './scripted.ts';

const ADA = { kind: 'user', id: 'discord:7' } as const;
const CHANNEL = { kind: 'group', id: 'discord:500', channel: '501' } as const;

let bot: Scripted;
let ada;
beforeEach(async () => {
  bot = await startScripted();
  ada = bot.client({ userId: '7', group: { id: '500', channel: '501' } });
});
afterEach(() => bot.discord.close());

const send = (to, options = {}, message = card()) => bot.messenger.send(to, message, { nonce: 'n1', ...options });

async function failure(attempt: Promise<void>) {
  const error = await attempt.catch((error) => error);
  expect(error).toBeInstanceOf(DeliveryError);
  for (const secret of bot.discord.secrets()) expect(inspect(error, { depth: 9 })).not.toContain(secret);
  return error.failure;
}

async function pressedCard(message = card()) {
  await bot.turn(() => ada.send('/buy'), says(message));
  await bot.turn(() => ada.press(ada.seen()[0], 'Go'), { type: 'none', language: 'en' });
  return JSON.parse(JSON.stringify(bot.requests[1].input.origin));
}

test('a person is written to in private, through a DM opened once', async () => {
  await send(ADA);
  await send(ADA, { nonce: 'n2' });
  expect(ada.seen().map((message) => message.public)).toEqual([false, false]);
  expect(bot.discord.calls.filter(({ path }) => path === '/users/@me/channels')).toHaveLength(1);
});

test('a press on a DM is private, so it carries its origin', async () => {
  await send(ADA);
  await bot.turn(() => ada.press(ada.seen()[0], 'Go'));
  expect(bot.requests[0]).toMatchObject({ group: undefined, input: { origin: expect.any(Object) } });
});

test('a message whose answer was lost shows once after another attempt', async () => {
  bot.discord.failNext('lose');
  expect(await failure(send(CHANNEL))).toEqual({ type: 'retry' });
  await send(CHANNEL);
  expect(ada.seen()).toMatchObject([{ text: 'Card', public: true }]);
});

test('only the chosen role is pinged', async () => {
  const loud = card({ title: '@everyone <@7> <@&8>' });
  await send(CHANNEL, { mention: '9' }, loud);
  await send(CHANNEL, { mention: '9> @everyone <@&8', nonce: 'n2' }, loud);
  expect(bot.discord.pings).toEqual(['role:9']);
  expect(bot.discord.calls.map(({ body }) => body.allowed_mentions)).toEqual([
    { parse: [], roles: ['9'] },
    { parse: [] },
  ]);
});

test('a silent message suppresses notifications', async () => {
  await send(CHANNEL, { silent: true });
  expect(bot.discord.calls[0].body.flags).toBe(4096);
});

test('an edit replaces the card, its buttons and its picture', async () => {
  const bytes = new Uint8Array([137, 80, 0, 255]);
  const origin = await pressedCard(card({ attachment: { kind: 'image', name: 'BTC/USD chart.png', bytes } }));
  expect(ada.seen()[0].attachment).toEqual({ name: 'BTC_USD_chart.png', bytes });
  await bot.messenger.edit(origin, card({ title: 'Filled', buttons: [] }));
  expect(ada.seen()).toEqual([{ text: 'Filled', buttons: [], public: false }]);
  expect(bot.discord.calls.at(-1).body.allowed_mentions).toEqual({ parse: [] });
});

test('an edit works for 15 minutes, and is then refused without a call', async () => {
  const origin = await pressedCard();
  bot.time.now += 15 * 60_000 - 1;
  await bot.messenger.edit(origin, card());
  bot.time.now += 1;
  bot.discord.calls.length = 0;
  expect(await failure(bot.messenger.edit(origin, card()))).toEqual({ type: 'refused' });
  expect(bot.discord.calls).toEqual([]);
});

test.each([
  [404, 10008],
  [404, 10015],
  [401, 50027],
])('a later edit that gets %i with code %i is refused at once', async (status, code) => {
  const origin = await pressedCard();
  bot.time.now += 60_000;
  bot.discord.failNext({ status, body: { code, message: 'Gone' } });
  expect(await failure(bot.messenger.edit(origin, card()))).toEqual({ type: 'refused' });
});

test.each([
  ['closed DMs', ADA, () => bot.discord.closeDms('7')],
  ['no shared server', ADA, () => bot.discord.failNext({ status: 403, body: { code: 50278 } })],
  ['a deleted channel', CHANNEL, () => bot.discord.deleteChannel('501')],
  ['a removed bot', CHANNEL, () => bot.discord.removeBot('500')],
  ['a server with no channel', { kind: 'group', id: 'discord:500' }, () => {}],
])('%s means unreachable', async (_, to, arrange) => {
  arrange();
  expect(await failure(send(to))).toEqual({ type: 'unreachable' });
});

test.each([
  [
    { status: 429, body: { retry_after: 1.2345 } },
    { type: 'retry', after: 1235 },
  ],
  [
    { status: 429, body: 'banned', headers: { 'retry-after': '600' } },
    { type: 'retry', after: 600_000 },
  ],
  [{ status: 400, body: { code: 40003 } }, { type: 'retry' }],
  [{ status: 502, body: '<html>' }, { type: 'retry' }],
  [{ status: 200, body: '<html>' }, { type: 'retry' }],
  [
    { status: 403, body: '<html>' },
    { type: 'retry', after: 60_000 },
  ],
  [{ status: 400, body: { code: 50035 } }, { type: 'refused' }],
])('%j means %j, after one call', async (answer, expected) => {
  bot.discord.failNext(answer);
  expect(await failure(send(ADA))).toEqual(expected);
  expect(bot.discord.calls).toHaveLength(1);
});

test.each(['wrong', 'line\nbreak'])('a bot token spoilt by %j loses no message and is not quoted', async (extra) => {
  const messenger = createMessenger({ ...bot.config, token: bot.config.token + extra }, bot.host.clock);
  expect(await failure(messenger.send(ADA, card(), { nonce: 'n1' }))).toMatchObject({ type: 'retry' });
});
