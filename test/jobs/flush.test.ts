import { setTimeout as sleep } from 'node:timers/promises';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { DeliveryError } from '../../src/chat/messenger.ts';
import { defineNotice } from '../../src/db/outbox.ts';
import { ensureGroup } from '../../src/groups/groups.ts';
import { createFlush } from '../../src/jobs/flush.ts';
import { createMessenger as discordMessenger } from '../../src/platforms/discord/messenger.ts';
import { createMessenger as telegramMessenger } from '../../src/platforms/telegram/messenger.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld();
const [plain, mergeable, receipt] = [defineNotice('plain'), defineNotice('merged'), defineNotice('done', 'receipts')];

function draw({ t }, words) {
  if (words.includes('poison')) throw new Error('Cannot draw this.');
  return { title: words.join('+'), notes: [t('trade.button.buy')] };
}
const present = (context, word) => draw(context, [word]);
const presenters = [
  { kind: plain, present },
  { kind: receipt, present },
  { kind: mergeable, present, merge: draw },
];

let services;
let sent;
let before;
let lastGroup = 0;

beforeEach(async () => {
  ({ services } = await world.app.core());
  await world.sql`delete from pgboss.job`;
  await world.skip(600_000);
  sent = [];
  before = () => {};
});

const recorder = {
  async send(to, message, options) {
    await before(to, message);
    sent.push({ to: to.id, title: message.title, notes: message.notes, at: world.clock(), ...options });
  },
};
/** Each call is a flush of another instance. */
const flush = () =>
  createFlush(services, { telegram: async () => recorder, discord: async () => recorder }, presenters)();
const put = (kind, to, ...words) =>
  services.outbox.put(
    services.db,
    kind,
    words.map((word) => ({ to, ...(typeof word === 'string' ? { data: word } : word) })),
  );
const group = (platform = 'telegram') => ({ kind: 'group', id: `${platform}:-${++lastGroup}` });
const numbered = (count) => Array.from({ length: count }, (_, index) => String(index));
const titles = () => sent.map(({ title }) => title);
const queued = async () => (await world.sql`select from pgboss.job`).length;
const mostWithin = (span) =>
  Math.max(...sent.map((a) => sent.filter(({ at }) => at >= a.at && at < a.at + span).length));

async function later(seconds) {
  await world.skip(seconds * 1000);
  await flush();
}

function failOnce(failure) {
  before = () => {
    before = () => {};
    throw new DeliveryError(failure, 'Not now.');
  };
}

async function user(platform = 'telegram') {
  const person = world.person(platform);
  await person.say('/start');
  return { ...person, to: { kind: 'user', id: person.id } };
}

describe('pacing', () => {
  it('sends a short burst at once, and waits a second for the next without another flush', async () => {
    const { to } = await user();
    await put(plain, to, ...numbered(4));
    await flush();
    expect(titles()).toEqual(numbered(4));
    expect(sent[3].at - sent[0].at).toBeGreaterThan(700);
  });

  it('keeps a group under 20 a minute and in order, however many instances flush', async () => {
    await put(plain, group(), ...numbered(30));
    for (let round = 0; round < 14; round++) {
      await Promise.all([flush(), flush(), flush()]);
      await world.skip(5000);
    }
    expect(mostWithin(60_000)).toBeLessThanOrEqual(17);
    expect(sent.length).toBeGreaterThanOrEqual(17);
    expect(titles()).toEqual(numbered(sent.length));
  });

  it('keeps under the overall limit across instances', async () => {
    for (const word of numbered(40)) await put(plain, group(), word);
    await Promise.all([flush(), flush(), flush()]);
    expect(titles().sort()).toEqual(numbered(40).sort());
    expect(mostWithin(1000)).toBeLessThan(30);
  });

  it('serves a quiet chat before flooded ones have their second turn', async () => {
    for (const _ of numbered(10)) await put(plain, group(), 'first', 'second');
    await put(plain, group(), 'quiet');
    await flush();
    // The second round holds at most eight, which leave side by side.
    expect(titles().indexOf('quiet')).toBeLessThan(16);
    expect(sent).toHaveLength(21);
  });

  it('holds a chat after a retry_after, but neither its receipts nor other chats', async () => {
    const { to } = await user();
    failOnce({ type: 'retry', after: 30_000 });
    await put(plain, to, 'one', 'two');
    await flush();
    await put(receipt, to, 'receipt');
    await put(plain, group(), 'other');
    await later(20);
    expect(titles().sort()).toEqual(['other', 'receipt']);
    await later(10);
    expect(titles().slice(2)).toEqual(['one', 'two']);
  });

  it('holds the platform when several chats are refused together', async () => {
    before = () => Promise.reject(new DeliveryError({ type: 'retry', after: 30_000 }, 'Too many requests.'));
    for (const word of numbered(3)) await put(plain, group(), word);
    await flush();
    before = () => {};
    await put(plain, group(), 'telegram');
    await put(plain, group('discord'), 'discord');
    await flush();
    expect(titles()).toEqual(['discord']);
    await later(30);
    expect(sent).toHaveLength(5);
  });

  it('sends a receipt again within the same flush after a pause of a second', async () => {
    failOnce({ type: 'retry', after: 1000 });
    await put(receipt, (await user()).to, 'receipt');
    await flush();
    expect(titles()).toEqual(['receipt']);
  });

  it('keeps the lease on a message that is slow to send', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    before = async () => {
      before = () => {};
      await world.skip(25_000);
      vi.advanceTimersByTime(5000);
      while ((await world.sql`select from pgboss.job where started_on < now() - interval '20 s'`).length)
        await sleep(10);
      await services.queue.maintain();
      await flush();
    };
    await put(plain, group(), 'slow');
    await flush().finally(vi.useRealTimers);
    expect(titles()).toEqual(['slow']);
  });

  it('sends what a dead worker had taken', async () => {
    await put(plain, group(), 'orphan');
    await services.queue.take('notices-telegram', 1);
    await world.skip(21_000);
    await services.queue.maintain();
    await flush();
    expect(titles()).toEqual(['orphan']);
  });
});

describe('merging', () => {
  it('keeps every mention, and is silent only if all are', async () => {
    const quiet = (data, mention) => ({ data, mention, silent: true });
    await put(mergeable, group(), quiet('a'), { data: 'b', mention: '@x' }, quiet('c', '@y'), quiet('d', '@y'));
    await flush();
    expect(sent).toMatchObject([
      { title: 'a+b', mention: '@x', silent: false },
      { title: 'c+d', mention: '@y', silent: true },
    ]);
  });

  it('keeps topics apart, and lets nothing overtake another kind', async () => {
    const to = group();
    await put(mergeable, to, 'a', { data: 'topic', to: { ...to, channel: '7' } }, 'b');
    await put(plain, to, 'between');
    await put(mergeable, to, 'c');
    await flush();
    expect(titles()).toEqual(['a+b', 'topic', 'between', 'c']);
  });

  it('adds nothing to a message that may already have arrived', async () => {
    const to = group('discord');
    failOnce({ type: 'retry', after: 10_000 });
    await put(mergeable, to, 'a', 'b');
    await flush();
    await put(mergeable, to, 'c');
    await later(12);
    expect(titles()).toEqual(['a+b', 'c']);
  });

  it('loses only the letter that cannot be drawn, and gives up on it and an unknown kind within minutes', async () => {
    await put(mergeable, group(), 'a', 'poison', 'b');
    await put(defineNotice('unheard-of'), group(), 'x');
    for (const seconds of [0, 10, 20, 70, 250]) await later(seconds);
    expect([titles(), await queued()]).toEqual([['a', 'b'], 0]);
  });
});

it('speaks a group’s language', async () => {
  const to = group();
  await ensureGroup(services.db, to.id);
  await world.sql`update groups set language = 'zh' where id = ${to.id}`;
  await put(plain, to, 'a');
  await flush();
  expect(sent[0].notes).toEqual(['买入']);
});

describe.each([
  ['a deleted topic', 'telegram', ({ id, channel }) => world.telegram.deleteTopic(id, channel)],
  ['a kicked bot', 'telegram', ({ id }) => world.telegram.kick(id)],
  ['a deleted channel', 'discord', ({ channel }) => world.discord.deleteChannel(channel)],
  ['a removed bot', 'discord', ({ id }) => world.discord.removeBot(id)],
  ['closed private messages', 'discord', undefined],
])('%s', (_, platform, shut) => {
  it('is tried once, and the settings stay', async () => {
    const place = { id: String(100_200_300 + ++lastGroup), channel: String(7000 + lastGroup) };
    const person = world.person(platform, shut && { group: place });
    await person.say('/help');
    const id = `${platform}:${platform === 'telegram' ? '-' : ''}${place.id}`;
    const to = shut ? { kind: 'group', id, channel: place.channel } : { kind: 'user', id: person.id };
    await ensureGroup(services.db, id);
    const create = { telegram: telegramMessenger, discord: discordMessenger }[platform];
    const messenger = create(services.config[platform], world.clock);
    const send = createFlush(services, { [platform]: async () => messenger }, presenters);
    await put(plain, to, 'open');
    await send();
    expect(person.last().text).toContain('open');

    if (shut) shut(place);
    else world.discord.closeDms(person.userId);
    const calls = world[platform].calls.length;
    await world.skip(60_000);
    await put(plain, to, 'a', 'b', 'c');
    await send();
    expect([world[platform].calls.length - calls, await queued()]).toEqual([1, 0]);
    expect(await world.sql`select from groups where id = ${id}`).toHaveLength(1);
  });
});
