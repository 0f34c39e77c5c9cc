import { describe, expect, test } from 'vitest';
import { PLATFORMS, useWorld } from '../support/world.ts';
import { newGroup } from './support.ts';

const world = useWorld();
const closedTo = (id) => world.sql`select channel from unreachable where id = ${id}`;

describe('a group that becomes a supergroup', () => {
  test.each([[[0]], [[1]], [[1, 0, 0, 1]]])('keeps its settings after the signals %j', async (order) => {
    const { id, admin } = newGroup(world);
    await admin.say('/group leverage 3x');
    const signals = world.telegram.upgrade(id, `100${id}`);
    await Promise.all(order.map((index) => admin.client.deliver(signals[index])));
    expect((await admin.say('/group')).text).toContain('3x');
    expect(await world.sql`select from groups where id like ${`%${id}`}`).toHaveLength(1);
  });

  test('also keeps what was done under the new id before we heard', async () => {
    const { id, admin, member } = newGroup(world);
    const [early, late] = [member(), member()];
    for (const line of ['/group leverage 3x', '/group zone Paris', '/leaderboard join']) await admin.say(line);
    await early.say('/leaderboard join');
    const [signal] = world.telegram.upgrade(id, `100${id}`);
    for (const line of ['/group zone Tokyo', '/leaderboard join']) await admin.say(line);
    await late.say('/leaderboard join');
    expect((await admin.client.deliver(signal)).status).toBe(200);

    expect((await admin.say('/group')).text).toMatch(/Asia\/Tokyo.*3x/s);
    expect(await world.sql`select from board_members where group_id = ${`telegram:-100${id}`}`).toHaveLength(3);
  });

  test('merges the rows of any table that refers to it, and what hangs on those', async () => {
    await world.sql`create table shelves (id text primary key, owner text unique references groups on update cascade)`;
    await world.sql`create table books (shelf text references shelves, title text, unique (shelf, title))`;
    const { id, chatId, admin } = newGroup(world);
    await admin.say('/group');
    const [signal] = world.telegram.upgrade(id, `100${id}`);
    await admin.say('/group');
    await world.sql`insert into shelves values ('old', ${chatId}), ('new', ${`telegram:-100${id}`})`;
    await world.sql`insert into books values ('old', 'a'), ('old', 'b'), ('new', 'b'), ('new', 'c')`;
    await admin.client.deliver(signal);

    const books = await world.sql`select title, owner from books join shelves on shelf = id order by title`;
    expect(books).toEqual(['a', 'b', 'c'].map((title) => ({ title, owner: `telegram:-100${id}` })));
  });

  test('still rules over a wizard that was begun under the old id', async () => {
    const { id, admin } = newGroup(world, 'telegram', { plainBot: true });
    const alone = world.person('telegram', { userId: admin.userId });
    await alone.say('/start');
    for (const line of ['/group markets BTC', '/buy ETH']) await admin.say(line);
    const amounts = alone.last();
    await admin.client.deliver(world.telegram.upgrade(id, `100${id}`)[0]);
    expect((await alone.press(amounts, '$100')).text).toContain('cannot be traded from this group');
  });
});

test('a bot that is removed and added back has lost nothing', async () => {
  const { id, chatId, admin } = newGroup(world);
  await admin.say('/group markets BTC');
  await admin.client.deliver(world.telegram.setPresent(id, admin.userId, false));
  expect(await closedTo(chatId)).toHaveLength(1);
  await admin.client.deliver(world.telegram.setPresent(id, admin.userId, true));
  expect(await closedTo(chatId)).toHaveLength(0);
  expect((await admin.say('/group')).text).toContain('Markets: BTC');
});

test.each(PLATFORMS)('on %s a dead topic is reported, and works again once an admin uses it', async (platform) => {
  const { chatId, admin, member } = newGroup(world, platform);
  const inTopic = member({}, { admin: true, channel: '31' });
  await inTopic.say('/group topic here');
  await world.sql`insert into unreachable values (${chatId}, '31', now())`;
  await member({}, { channel: '31' }).say('/group');
  expect((await admin.say('/group')).text).toContain('can no longer post');
  await inTopic.say('/group');
  expect((await admin.say('/group')).text).not.toContain('can no longer post');
});

test('closed Discord DMs are tried once, and mentioned once at the next command', async () => {
  const ada = newGroup(world, 'discord').member();
  world.discord.closeDms(ada.userId);
  await ada.confirm('/buy BTC $100');
  await world.skip(60_000);
  await world.tick();
  expect(world.discord.calls.filter(({ status }) => status === 403)).toHaveLength(1);

  world.discord.openDms(ada.userId);
  expect((await ada.say('/leaderboard')).text).not.toContain('did not reach you');
  expect((await ada.say('/balance')).text).toContain('did not reach you');
  expect((await ada.say('/balance')).text).not.toContain('did not reach you');
  await ada.confirm('/close BTC');
  expect(world.person('discord', { userId: ada.userId }).last().text).toContain('Filled');
});
