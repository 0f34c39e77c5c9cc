import { inspect } from 'node:util';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { listen } from '../../../src/platforms/discord/listen.ts';
import { card, type Scripted, says, startScripted } from './scripted.ts';

let bot: Scripted;
let listener;
beforeAll(async () => {
  bot = await startScripted();
  listener = await listen({ ...bot.config, publicKey: undefined }, bot.host);
});
afterAll(async () => {
  await listener.stop();
  await bot.discord.close();
  for (const secret of bot.discord.secrets()) expect(bot.logs.join()).not.toContain(secret);
});

const client = (options = {}) => bot.client({ post: bot.discord.gateway.post, ...options });
const connected = (state) => vi.waitFor(() => expect(bot.discord.gateway.connected()).toBe(state), 10_000);

test.each([
  ['in private', {}],
  ['in a server', { group: { id: '500' } }],
  ['in a DM with others', { group: { id: '600' }, guest: 'dm' }],
])('a command and a press are answered %s', async (_, options) => {
  const ada = client(options);
  await bot.turn(() => ada.command('buy', { amount: '$100', market: 'BTC' }));
  expect(bot.requests.at(-1).input).toMatchObject({ text: 'BTC $100' });
  await bot.turn(() => ada.press(ada.seen()[0], 'Go'), says(card({ title: 'Next' }), 'owner', true));
  expect(ada.seen()).toMatchObject([{ text: 'Next', public: false }]);
  expect(bot.logs).toEqual([]);
});

test('autocomplete is answered', async () => {
  expect(await client().autocomplete('buy', 'market', 'bt')).toContain('bt');
});

test('an interaction that could not be deferred is not acted on', async () => {
  const before = bot.requests.length;
  bot.discord.failNext('lose');
  await bot.turn(() => client().send('/buy'));
  expect(bot.requests).toHaveLength(before);
});

test('a dropped connection is resumed', async () => {
  bot.discord.gateway.drop();
  await connected(true);
  const ada = client();
  await bot.turn(() => ada.send('/buy'));
  expect(ada.seen()).toHaveLength(1);
});

test('a wrong token stops the start, naming the setting and not the token', async () => {
  const error = await listen({ ...bot.config, token: 'wrong.bot.secret' }, bot.host).catch((error) => error);
  expect(error.message).toContain('DISCORD_BOT_TOKEN');
  expect(inspect(error)).not.toContain('wrong.bot.secret');
});

test('stopping disconnects, and lets an answer in hand finish', async () => {
  const ada = client();
  vi.spyOn(bot.chat, 'handle').mockImplementationOnce(async () => {
    await connected(false);
    return says(card({ title: 'Late' }));
  });
  await ada.send('/buy');
  await listener.stop();
  await bot.settle();
  expect(ada.seen()).toMatchObject([{ text: 'Late' }]);
});
