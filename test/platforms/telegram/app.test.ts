import { expect, test } from 'vitest';
import { LANGUAGES } from '../../../src/lib/strings.ts';
import { register } from '../../../src/platforms/telegram/register.ts';
import { labels } from '../../support/person.ts';
import { useWorld } from '../../support/world.ts';

const world = useWorld();

let lastGroup = -1_001_000;

/** A trader in private, the same person in a new group, and another member of it. */
async function meet({ botIsAdmin = false } = {}) {
  const group = { id: String(--lastGroup) };
  const trader = await world.trader();
  const member = world.person('telegram', { userId: trader.userId, group });
  world.telegram.setAdmin(group.id, world.telegram.bot.id, botIsAdmin);
  return { group, trader, member, onlooker: world.person('telegram', { group }) };
}

const withConfirm = (person) => person.client.seen().filter((message) => labels(message).includes('Confirm'));

test('only a command that its sender typed just now gets a card', async () => {
  const { group, trader, member } = await meet({ botIsAdmin: true });
  for (const { client } of [trader, member]) {
    await client.send('/buy BTC $100', { forward_origin: { type: 'hidden_user', sender_user_name: 'Eve', date: 1 } });
    await client.send('/buy BTC $100', { via_bot: { id: 9, is_bot: true, first_name: 'Inline' } });
    await client.send('/buy BTC $100', { date: Math.floor(world.clock() / 1000) - 3600 });
    await client.send('/buy@other_bot BTC $100');
    await client.edit('/buy BTC $100');
  }
  await member.client.send('/buy BTC $100', {
    from: { id: 1087968824, is_bot: true, first_name: 'Group' },
    sender_chat: { id: Number(group.id), type: 'supergroup' },
  });
  await world.idle();
  expect(withConfirm(member)).toEqual([]);
  expect(await world.sql`select id from users where id = 'telegram:1087968824'`).toHaveLength(0);

  await member.say(' ／Buy@outcry_test_bot BTC $100');
  expect(withConfirm(member)).toHaveLength(1);
});

test.each([
  ['ephemerally', true],
  ['by private chat', false],
])('a member trades from a group %s, and nobody else sees any of it', async (_, botIsAdmin) => {
  const { trader, member, onlooker } = await meet({ botIsAdmin });
  for (const line of ['/connect hyperliquid', '/keys', '/balance', '/buy BTC $100']) await member.say(line);
  const [card] = withConfirm(member);
  await onlooker.press(card, 'Confirm');
  expect(trader.executed()).toEqual([]);

  await member.press(card, 'Confirm');
  await member.say('/positions');
  expect(trader.executed()).toHaveLength(1);
  expect(withConfirm(member)).toEqual([]);
  expect(trader.client.seen().filter(({ text }) => text.includes('Filled'))).toHaveLength(1);
  const overheard = new Set(onlooker.client.seen().map((seen) => `${seen.text} ${seen.buttons.map(({ url }) => url)}`));
  const note = 'I sent the answer to our private chat. https://t.me/Outcry_test_bot';
  expect([...overheard]).toEqual(botIsAdmin ? [] : [note]);
});

test('a newcomer in a group gets only a start link, which works', async () => {
  const { onlooker } = await meet();
  const note = await onlooker.say('/connect hyperliquid');
  expect(onlooker.client.seen()).toMatchObject([{ buttons: [{ url: expect.stringMatching(/^https:\/\/t\.me\//) }] }]);
  const payload = new URL(note.buttons[0].url).searchParams.get('start');
  const inPrivate = world.person('telegram', { userId: onlooker.userId });
  expect((await inPrivate.say(`/start ${payload}`)).text).toBe((await inPrivate.say('/start')).text);
});

test('an order confirmed while Telegram is down is placed once, its receipt follows, and no log holds the token', async () => {
  const trader = await world.trader();
  const card = await trader.say('/buy BTC $100');
  world.telegram.down('reset');
  await trader.press(card, 'Confirm');
  await trader.say('/balance');
  world.telegram.up();
  await world.skip(30_000);
  await world.tick();
  expect([trader.executed().length, trader.last().text]).toEqual([1, expect.stringContaining('Filled')]);
  expect(world.logs.join()).toContain('Telegram did not answer');
  expect(world.logs.join()).not.toContain(world.telegram.config.token.split(':')[1]);
});

test("Telegram takes the bot's real menus", async () => {
  await register(world.telegram.config, (await world.app.host.chat()).menu(), undefined);
  const menus = [...world.telegram.state.menus.values()];
  expect(menus.filter((menu) => menu.some(({ command }) => command === 'buy'))).toHaveLength(3 * LANGUAGES.length);
});
