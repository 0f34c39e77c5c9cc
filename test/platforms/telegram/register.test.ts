import { expect, test } from 'vitest';
import { inspect, register } from '../../../src/platforms/telegram/register.ts';
import { MENU, useHarness } from './harness.ts';

const h = useHarness();

const SITE = 'https://bot.example';
const faults = async (publicUrl, config = h.telegram.config) =>
  (await inspect(config, publicUrl)).filter(({ ok }) => !ok).map(({ text, fix }) => `${text} ${fix}`);

test('setup sets the webhook and the menus in four languages, and a second run changes nothing', async () => {
  const { config, state } = h.telegram;
  await register(config, MENU, SITE);
  const first = structuredClone([state.webhook, state.menus]);
  await register(config, MENU, SITE);
  expect([state.webhook, state.menus]).toEqual(first);
  expect(state.webhook).toEqual({
    url: 'https://bot.example/api/telegram',
    secret_token: config.webhookSecret,
    allowed_updates: ['message', 'callback_query', 'inline_query', 'my_chat_member'],
  });
  const descriptions = ['', 'zh', 'ja', 'ko'].map((code) => state.menus.get(`default:${code}`)[0].description);
  expect(descriptions).toEqual(['price en', 'price 中文', 'price 日本語', 'price 한국어']);
  expect(await faults(SITE)).toEqual([]);
});

test("in groups a private command is ephemeral, and only admins are offered admins' commands", async () => {
  await register(h.telegram.config, MENU, undefined);
  const menu = (scope) => h.telegram.state.menus.get(`${scope}:`).map((c) => c.command + (c.is_ephemeral ? '*' : ''));
  expect(menu('default')).toEqual(['price', 'buy', 'group']);
  expect(menu('all_group_chats')).toEqual(['price', 'buy*']);
  expect(menu('all_chat_administrators')).toEqual(['price', 'buy*', 'group']);
  expect(await faults(undefined)).toEqual([]);
});

test('setup without a public address leaves a webhook alone, and doctor points it out', async () => {
  await register(h.telegram.config, MENU, SITE);
  await register(h.telegram.config, MENU, undefined);
  expect(await faults(undefined)).toEqual([
    expect.stringContaining('webhook at bot.example, but PUBLIC_URL is not set'),
  ]);
});

test.each([
  [{ webhookSecret: undefined }, 'needs TELEGRAM_WEBHOOK_SECRET'],
  [{ token: '1:wrong' }, 'does not accept TELEGRAM_BOT_TOKEN'],
])('with %j, setup sets no webhook and doctor gives the same reason', async (change, reason) => {
  const config = { ...h.telegram.config, ...change };
  await expect(register(config, MENU, SITE)).rejects.toThrow(reason);
  expect(h.telegram.state.webhook.url).toBe('');
  expect((await faults(SITE, config))[0]).toContain(reason);
});

test.each([
  [{ url: '' }, 'Telegram has no webhook. Run `outcry setup`.'],
  [{ url: 'https://old.example/secret' }, 'is at old.example, and should be https://bot.example/api/telegram'],
  [{ allowed_updates: ['message'] }, 'is not sent callback_query or inline_query or my_chat_member updates'],
  [{ error: 'Wrong response from the webhook: 401 Unauthorized' }, 'the TELEGRAM_WEBHOOK_SECRET that is deployed'],
  [{ error: 'Connection timed out' }, '(1 waiting): Connection timed out'],
])('doctor explains a webhook with %j', async (change, explanation) => {
  await register(h.telegram.config, MENU, SITE);
  Object.assign(h.telegram.state.webhook, change);
  h.telegram.state.pending.push({ update_id: 1 });
  expect(await faults(SITE)).toEqual([expect.stringContaining(explanation)]);
});

test('doctor passes over an error that Telegram has recovered from, and reports an outage', async () => {
  await register(h.telegram.config, MENU, SITE);
  h.telegram.state.webhook.error = 'Connection timed out';
  expect(await faults(SITE)).toEqual([]);
  h.telegram.down();
  expect(await faults(SITE)).toEqual([expect.stringContaining('Check the network')]);
});
