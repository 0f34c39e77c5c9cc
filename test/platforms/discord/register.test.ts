import { afterEach, beforeEach, expect, test } from 'vitest';
import { inspect, register } from '../../../src/platforms/discord/register.ts';
import { MENU, type Scripted, startScripted } from './scripted.ts';

const SITE = 'https://bot.invalid';

let bot: Scripted;
beforeEach(async () => {
  bot = await startScripted();
  bot.discord.serveEndpoint(bot.webhook);
});
afterEach(() => bot.discord.close());

const faults = async (publicUrl, settings = {}) =>
  (await inspect({ ...bot.config, ...settings }, publicUrl)).filter(({ ok }) => !ok);

test('commands are registered in four languages, with optional string options, and none hidden', async () => {
  await register(bot.config, MENU, undefined);
  const [buy, alert] = bot.discord.commands();
  expect(buy).toMatchObject({
    name: 'buy',
    description: 'Buy',
    description_localizations: { 'zh-CN': 'Buy 中', ja: 'Buy 日', ko: 'Buy 한' },
    integration_types: [0, 1],
    contexts: [0, 1, 2],
  });
  expect(buy.options.map(({ name, type, autocomplete, required }) => [name, type, autocomplete, required])).toEqual([
    ['market', 3, true, undefined],
    ['amount', 3, false, undefined],
    ['price', 3, false, undefined],
  ]);
  expect(alert).not.toHaveProperty('default_member_permissions');
  expect(alert.description).toHaveLength(100);
});

test('an application that users cannot install gets commands for servers and its own DM', async () => {
  bot.discord.application.integration_types_config = { 0: {} };
  await register(bot.config, MENU, undefined);
  expect(bot.discord.commands()[0]).toMatchObject({ integration_types: [0], contexts: [0, 1] });
});

test('the endpoint is set once, and a setup without an address leaves it', async () => {
  for (const publicUrl of [SITE, SITE, undefined]) await register(bot.config, MENU, publicUrl);
  expect(bot.discord.application.interactions_endpoint_url).toBe(`${SITE}/api/discord`);
  expect(bot.discord.calls.filter(({ method }) => method === 'PATCH')).toHaveLength(1);
});

test('an endpoint that is not live yet is explained, and the commands stay', async () => {
  bot.discord.serveEndpoint(undefined);
  await expect(register(bot.config, MENU, SITE)).rejects.toThrow('must be running there');
  expect(bot.discord.commands()).toHaveLength(2);
});

test.each([SITE, undefined])('inspection finds no fault after a setup for %s', async (publicUrl) => {
  await register(bot.config, MENU, publicUrl);
  expect((await inspect(bot.config, publicUrl)).map(({ ok }) => ok)).toEqual([true, true, true]);
});

test('before setup, the endpoint and the commands both point to it', async () => {
  expect(await faults(SITE)).toMatchObject(Array(2).fill({ fix: expect.stringContaining('outcry setup') }));
});

test.each([
  ['a wrong token', SITE, { token: 'wrong' }, 'Reset the token'],
  ["another application's id", SITE, { applicationId: '2' }, 'DISCORD_APPLICATION_ID'],
  ['a wrong public key', SITE, { publicKey: '00'.repeat(32) }, 'Set it to'],
  ['an endpoint elsewhere', 'https://new.invalid', {}, 'outcry setup'],
  ['an endpoint that starves the gateway', undefined, {}, 'clear the Interactions Endpoint URL'],
])('inspection says how to fix %s', async (_, publicUrl, settings, fix) => {
  await register(bot.config, MENU, SITE);
  expect(await faults(publicUrl, settings)).toMatchObject([{ fix: expect.stringContaining(fix) }]);
});

test('inspection reports an outage instead of throwing', async () => {
  bot.discord.setDown(true);
  expect(await faults(SITE)).toMatchObject([{ text: 'Discord answered 502' }]);
});
