import { describe, expect, it } from 'vitest';
import { PLATFORMS, useWorld } from '../support/world.ts';
import { HOUR, moveTo, newGroup, resetAfterEach, rung } from './support.ts';

const world = useWorld();
resetAfterEach(world);

const stored = async () => [
  ...(await world.sql`select * from alerts`),
  ...(await world.sql`select * from subscribers`),
  ...(await world.sql`select * from webhooks`),
];

describe.each(PLATFORMS)('on %s', (platform) => {
  it("lets no member change the group's alerts, by command or by button", async () => {
    const { id, channel, admin, member } = newGroup(world, platform);
    const cards = [
      await admin.say('/alert BTC above 100k'),
      await admin.say('/watch ETH'),
      await admin.say('/digest 8'),
    ];
    const before = await stored();

    for (const line of ['/alert ETH below 1', '/alerts', '/watch SOL', '/digest off', '/quiet 1-2', '/webhook off']) {
      await member.say(line);
      expect(member.client.seen().filter(({ text }) => text.includes("Only this group's admins"))).not.toEqual([]);
    }
    for (const card of cards) for (const { label } of card.buttons) await member.press(card, label);
    expect(await stored()).toEqual(before);

    const colleague = world.person(platform, { group: { id, channel, admin: true } });
    await colleague.press(cards[0], 'Delete');
    expect(await world.sql`select from alerts`).toHaveLength(0);
  });

  it("does not let one group's admin reach another's alert with its button", async () => {
    const [ours, theirs] = [newGroup(world, platform), newGroup(world, platform)];
    const card = await ours.admin.say('/alert BTC above 100k');
    const before = await stored();
    for (const intruder of [theirs.admin, world.person(platform)]) {
      for (const { data } of card.buttons) await intruder.client.forge(await intruder.say('/alerts'), data);
    }
    await world.idle();
    expect(await stored()).toEqual(before);
  });

  it('posts where it was set, and gives whoever presses Buy a private card', async () => {
    const { admin, member } = newGroup(world, platform);
    await admin.say('/alert BTC above 100k');
    await moveTo(world, 101000);
    const [message] = rung(member);
    expect(message.public).toBe(true);
    expect(await member.press(message, 'Buy')).toMatchObject({ public: false, text: expect.stringContaining('BTC') });
  });

  it('merges a burst into one message', async () => {
    const { admin, member } = newGroup(world, platform);
    for (const level of ['98k', '99k', '100k']) await admin.say(`/alert BTC above ${level}`);
    await moveTo(world, 101000);
    expect(rung(member)).toHaveLength(1);
    expect(rung(member)[0].text).toMatch(/3 alerts(.*above \d+,000){3}/s);
  });
});

it('refuses the button of someone who is no longer an admin', async () => {
  const { id, admin } = newGroup(world, 'telegram');
  const card = await admin.say('/alert BTC above 100k');
  world.telegram.setAdmin(id, admin.userId, false);
  await admin.press(card, 'Delete');
  expect(await world.sql`select from alerts`).toHaveLength(1);
});

it('pings the chosen role, and only outside quiet hours', async () => {
  const role = '123456789012345678';
  const { id, admin } = newGroup(world, 'discord');
  for (const bad of ['@everyone', `<@&${id}>`, '<@123456789012345678>']) {
    expect((await admin.say(`/alert BTC above 100k mention ${bad}`)).text).toContain('is not a role');
  }
  await admin.say(`/alert BTC above 100k repeat 1min mention <@&${role}>`);
  const hour = new Date(world.clock()).getUTCHours();
  await admin.say(`/quiet ${hour}:00-${(hour + 2) % 24}:00`);
  const posts = () => world.discord.calls.filter(({ body }) => JSON.stringify(body).includes('🔔')).slice(-2);

  for (const price of [101000, 97450]) await moveTo(world, price);
  await world.skip(2 * HOUR);
  await moveTo(world, 101000);
  expect(posts().map(({ body }) => [body.flags, body.allowed_mentions.roles])).toEqual([
    [4096, undefined],
    [0, [role]],
  ]);
});

it("falls back to the group's own topic once the alert's is known to be gone", async () => {
  const { id, channel, admin } = newGroup(world, 'telegram');
  const elsewhere = world.person('telegram', { group: { id, channel: '9' } });
  await admin.say('/alert BTC above 100k mention @alice');
  await world.sql`update groups set channel = '9' where id = ${`telegram:-${id}`}`;
  await world.sql`insert into unreachable values (${`telegram:-${id}`}, ${channel}, now())`;
  await moveTo(world, 101000);
  expect(rung(elsewhere)[0].text).toContain('@alice');
});

it('follows a group that becomes a supergroup', async () => {
  const { id, admin } = newGroup(world, 'telegram');
  const newId = `${id.slice(3)}1`;
  await world.person('telegram', { userId: admin.userId, group: { id } }).say('/alert BTC above 100k');
  for (const update of world.telegram.upgrade(id, newId)) await admin.client.deliver(update);
  await moveTo(world, 101000);
  expect(rung(world.person('telegram', { group: { id: newId } }))).toHaveLength(1);
});
