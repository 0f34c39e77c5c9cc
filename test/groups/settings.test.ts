import { describe, expect, test } from 'vitest';
import { labels } from '../support/person.ts';
import { PLATFORMS, useWorld } from '../support/world.ts';
import { newGroup, publicOf } from './support.ts';

const world = useWorld();

describe.each(PLATFORMS)('on %s', (platform) => {
  test('only an admin sees or changes the settings', async () => {
    const { admin, member } = newGroup(world, platform);
    expect((await member().say('/group leverage 50x')).text).toContain("Only this group's admins");
    const card = await admin.say('/group');
    expect(card.text).toContain('Leverage cap: No cap');
    expect(card.public).toBe(false);
  });

  test('every setting can be made with buttons', async () => {
    const { member } = newGroup(world, platform);
    const admin = member({}, { admin: true, channel: '77' });
    let card = await admin.say('/group');
    const taps = 'Time zone>Tokyo>Topic>This one>Markets>BTC ETH>Leverage cap>5x>Commands>Markets>✓ price>Back>Back';
    for (const label of [...taps.split('>'), 'Language', '日本語']) card = await admin.press(card, label);
    for (const value of ['日本語', 'Asia/Tokyo', 'This one', 'Off: price', 'BTC, ETH', '5x']) {
      expect(card.text).toContain(value);
    }
  });

  test("a plan is held to the group's markets", async () => {
    const { admin, member } = newGroup(world, platform);
    await admin.say('/group markets BTC');
    expect(labels(await member().say('/dca ETH $50 daily'))).not.toContain('Confirm');
    expect(labels(await member().say('/dca BTC $50 daily'))).toContain('Confirm');
  });

  test('a command that is off is refused by name, by alias and by an old button', async () => {
    const { admin, member } = newGroup(world, platform);
    const ada = member();
    const old = await ada.say('/price BTC');
    await admin.say('/group off /P');
    expect((await ada.press(old, 'Refresh')).text).toMatch(/switched \/price\S* off/);
    for (const line of ['/price BTC', '/p BTC']) expect((await ada.say(line)).text).toMatch(/switched \/price\S* off/);
    await admin.say('/group on all');
    expect((await ada.say('/p BTC')).text).not.toContain('switched');
  });

  test('markets and the cap bind trades started in the group, and no others', async () => {
    const { admin, member } = newGroup(world, platform);
    await admin.say('/group markets bitcoin, ｅｔｈ');
    await admin.say('/group leverage 3');
    const ada = member();
    expect((await ada.say('/buy SOL $100 2x')).text).toContain('SOL cannot be traded from this group');
    expect((await ada.say('/long BTC $100 4x')).text).toContain("4x is above this group's cap of 3x");
    expect((await ada.say('/leverage BTC 15x')).text).toContain('cap of 3x');
    expect(labels(await ada.say('/long BTC $100 3x'))).toContain('Confirm');
    const alone = world.person(platform, { userId: ada.userId });
    expect(labels(await alone.say('/long SOL $100 4x'))).toContain('Confirm');
  });

  test('no rule blocks a way out', async () => {
    const { admin, member } = newGroup(world, platform);
    const ada = member();
    await world.person(platform, { userId: ada.userId }).confirm('/buy HYPE $50 spot');
    for (const line of ['/long SOL $200 10x', '/buy ETH $100 at 1000']) await ada.confirm(line);
    for (const line of ['off all', 'markets BTC', 'leverage 1x']) await admin.say(`/group ${line}`);

    for (const line of ['/close SOL', '/sl SOL 5%', '/tp SOL 5%', '/sell SOL 50%', '/sell HYPE 100% spot', '/panic']) {
      expect(labels(await ada.say(line)), line).toContain('Confirm');
    }
    expect((await ada.say('/cancel')).text).toContain('ETH');
    for (const line of ['/buy BTC $100 1x', '/buy']) expect((await ada.say(line)).text).toContain('switched /buy');
    for (const name of ['group', 'help', 'close', 'panic']) {
      expect((await admin.say(`/group off ${name}`)).text).toContain('cannot be switched off');
    }
  });

  test("public answers are in the group's language, and private ones in the user's", async () => {
    const { admin, member } = newGroup(world, platform);
    await admin.say('/group language japanese');
    const ada = member({ language: 'ko' });
    expect((await ada.say('/leaderboard')).text).toContain('ランキング');
    expect((await ada.say('/leaderboard join')).text).toContain('순위표');
    // Only on Telegram does the group see a /help.
    expect((await ada.say('/help share')).text).toContain(platform === 'telegram' ? '共有' : '공유');
  });
});

test.each([
  ['colour red', 'is not a group setting'],
  ['zone Mars', 'do not know the time zone'],
  ['markets BTC BTCC', 'no market called'],
  ['markets ,', 'Name the coins'],
  ['leverage 2.5x', 'not a leverage'],
  ['off price nothing', 'no /nothing command'],
  ['topic 12', 'in that topic or channel'],
])('/group %s says what is wrong and changes nothing', async (text, reason) => {
  const { admin } = newGroup(world);
  const before = (await admin.say('/group')).text;
  expect((await admin.say(`/group ${text}`)).text).toContain(reason);
  expect((await admin.say('/group')).text).toBe(before);
});

test('help in a Telegram group names the bot, and in private it does not', async () => {
  const ada = newGroup(world).member();
  expect((await ada.say('/help')).text).toContain('/buy@Outcry_test_bot BTC $100');
  expect(labels(await ada.say('/buy@Outcry_test_bot BTC $100'))).toContain('Confirm');
  expect((await world.person().say('/help')).text).not.toContain('@');
});

describe('where Telegram sends the answer to the private chat', () => {
  async function start() {
    const group = newGroup(world, 'telegram', { plainBot: true });
    const alone = world.person('telegram', { userId: group.admin.userId });
    await alone.say('/start');
    const ask = (line) => group.admin.say(line).then(alone.last);
    return { ...group, alone, ask };
  }

  test("the wizard stays under the group's rules", async () => {
    const { alone, ask } = await start();
    await ask('/group markets BTC');
    const amounts = await alone.press(await ask('/buy'), 'ETH');
    expect((await alone.press(amounts, '$100')).text).toContain('ETH cannot be traded from this group');
  });

  test('an expired card is renewed under the rules of today', async () => {
    const { alone, ask } = await start();
    const card = await ask('/long BTC $100 5x');
    await ask('/group leverage 2x');
    await world.skip(61_000);
    expect((await alone.press(card, 'Confirm')).text).toContain('cap of 2x');
  });

  test('the settings buttons act on the group, for as long as the presser is its admin', async () => {
    const { id, alone, ask } = await start();
    const card = await alone.press(await alone.press(await ask('/group'), 'Leverage cap'), '3x');
    expect((await ask('/group')).text).toContain('3x');
    world.telegram.setAdmin(id, alone.userId, false);
    expect((await alone.press(card, 'Markets')).text).toContain("Only this group's admins");
  });
});

describe('a Telegram channel', () => {
  test('is managed from the private chat, with a check on every command', async () => {
    const [ada, eve] = [world.person(), world.person()];
    world.telegram.openChannel('9001', 'signals');
    world.telegram.setAdmin('9001', ada.userId);
    expect((await eve.say('/group @signals')).text).toContain('found no channel');
    expect((await ada.say('/group @nowhere')).text).toContain('found no channel');

    const card = await ada.say('/group https://t.me/Signals');
    await ada.press(await ada.press(card, 'Leverage cap'), '2x');
    await ada.say('/group zone UTC+9');
    const [row] = await world.sql`select time_zone, max_leverage from groups where id = 'telegram:-9001'`;
    expect(row).toEqual({ time_zone: 'Etc/GMT-9', max_leverage: 2 });
    expect(labels(await ada.say('/long BTC $100 5x'))).toContain('Confirm');

    world.telegram.setAdmin('9001', ada.userId, false);
    expect((await ada.say('/group zone UTC')).text).toContain('could not confirm');
    expect((await ada.say('/group')).text).toContain('Send /group in a group');
  });

  test("gets the alerts that its admin sets, and a reader's press stays private", async () => {
    const [ada, bob] = [world.person(), world.person()];
    world.telegram.openChannel('9003', 'prices');
    world.telegram.setAdmin('9003', ada.userId);
    world.hyperliquid.setPrice('SOL', 100);
    await world.skip(3000);
    await ada.say('/group @prices');
    expect((await ada.say('/alert SOL above 500')).text).toContain('This is for Trading floor');
    await ada.say('/group done');
    expect((await ada.say('/alerts')).text).not.toContain('500');

    world.hyperliquid.setPrice('SOL', 510);
    await world.skip(61_000);
    await world.tick();
    await bob.say('/start');
    const reader = world.person('telegram', { userId: bob.userId, group: { id: '9003' } });
    expect(publicOf(reader)).toMatchObject([{ text: expect.stringContaining('SOL') }]);
    expect((await reader.press(publicOf(reader)[0], 'Buy')).public).toBe(false);
    expect(publicOf(reader)).toHaveLength(1);
  });

  test('that has no name is offered to whoever added the bot', async () => {
    const ada = world.person();
    await ada.say('/start');
    world.telegram.openChannel('9002');
    world.telegram.setAdmin('9002', ada.userId);
    await ada.client.deliver(world.telegram.setPresent('9002', ada.userId, true));
    expect((await ada.press(await ada.say('/group'), 'Trading floor')).text).toContain('until you send /group done');
    await ada.say('/group done');
    expect((await ada.say('/group zone Tokyo')).text).toContain('Send /group in a group');
  });
});
