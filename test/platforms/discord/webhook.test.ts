import { build } from 'esbuild';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { createWebhook } from '../../../src/platforms/discord/webhook.ts';
import { card, type Scripted, says, startScripted } from './scripted.ts';

const SERVER = { id: '500', channel: '501' };

let bot: Scripted;
beforeEach(async () => {
  bot = await startScripted();
});
afterEach(async () => {
  for (const secret of bot.discord.secrets()) expect(bot.logs.join()).not.toContain(secret);
  await bot.discord.close();
});

const texts = (client) => client.seen().map((message) => message.text);

describe('the door', () => {
  test('a ping signed by another implementation is answered', async () => {
    const publicKey = '7e3402dedf34fcb599f36f6d49c0701963c225e7c74b476c3aeb672b09d934af';
    const headers = {
      'X-Signature-Timestamp': '1700000000',
      'X-Signature-Ed25519':
        '518cfc3bbc7c24b3141135b47a71ba850605e1a96742592ab5a39cfb0413154df96ec260bfa9978613208d86fa1c324c10e69cc380dbc3e8399cf18e5d34760b',
    };
    bot.time.now = 1_700_000_000_000;
    const webhook = createWebhook({ ...bot.config, publicKey }, bot.host);
    const response = await webhook(new Request('https://bot.invalid', { method: 'POST', headers, body: '{"type":1}' }));
    expect(await response.json()).toEqual({ type: 1 });
  });

  test.each([
    ['a changed body', (request) => new Request(request, { body: '{}' })],
    ['no signature', (request) => void request.headers.delete('x-signature-ed25519')],
    ['a signature that is not hex', (request) => void request.headers.set('x-signature-ed25519', 'z'.repeat(128))],
    ['no timestamp', (request) => void request.headers.delete('x-signature-timestamp')],
    ['an old timestamp', () => void Object.assign(bot.time, { now: bot.time.now + 301_000 })],
    ['a timestamp from the future', () => void Object.assign(bot.time, { now: bot.time.now - 301_000 })],
  ])('%s is refused without loading the bot', async (_, spoil) => {
    const ada = bot.client({ post: (request) => bot.webhook(spoil(request) ?? request) });
    expect((await bot.turn(() => ada.send('/buy'))).status).toBe(401);
    expect(bot.script.loads).toBe(0);
  });

  test('without a public key nothing passes', async () => {
    const webhook = createWebhook({ ...bot.config, publicKey: undefined }, bot.host);
    expect((await webhook(bot.discord.signed('{"type":1}'))).status).toBe(401);
  });

  test.each(['', '{', 'null', '{"type":5}', '{"type":2,"token":"t","data":{}}'])('signed %j is a 400', async (body) => {
    expect((await bot.webhook(bot.discord.signed(body))).status).toBe(400);
  });

  test('a command is deferred in private before the bot is loaded, and Discord is called only to answer', async () => {
    const ada = bot.client({
      async post(request) {
        const response = await bot.webhook(request);
        expect(bot.script.loads).toBe(0);
        return response;
      },
    });
    const response = await bot.turn(() => ada.send('/buy'));
    expect(await response.json()).toEqual({ type: 5, data: { flags: 64 } });
    expect(bot.discord.calls.map(({ method }) => method)).toEqual(['PATCH']);
    expect(texts(ada)).toEqual(['Card']);
    expect(bot.script.flushes).toBe(1);
  });

  test('no package is loaded on the way to the deferral', async () => {
    const { metafile } = await build({
      entryPoints: ['src/platforms/discord/webhook.ts'],
      external: ['./answer.ts'],
      ...{ bundle: true, write: false, metafile: true, platform: 'node' },
    });
    expect(Object.keys(metafile.inputs).filter((path) => !/^src\/(platforms\/discord|lib)\//.test(path))).toEqual([]);
  });
});

describe('requests', () => {
  test.each([
    [{ amount: '$100', market: ' BTC ' }, 'BTC $100'],
    [{ price: '90k', market: 'BTC' }, 'BTC at 90k'],
    [{ price: 'AT 90k' }, 'AT 90k'],
    [{ price: 'ａｔ90k' }, 'ａｔ90k'],
    [{ price: 'atom' }, 'at atom'],
    [{ price: ' ', market: 'BTC' }, 'BTC'],
    [{ retired: 'spot', amount: '1', market: 'BTC' }, 'BTC 1 spot'],
  ])('options %j read %j', async (options, text) => {
    await bot.turn(() => bot.client().command('buy', options));
    expect(bot.requests[0].input).toEqual({ type: 'command', name: 'buy', text });
  });

  test('a member is named with their language, server and channel, and a replay keeps its id', async () => {
    const ada = bot.client({ userId: '7', name: 'Ada', language: 'zh', group: SERVER });
    await bot.turn(() => ada.send('/buy'));
    await bot.turn(() => ada.redeliver(), { type: 'none', language: 'en' });
    expect(bot.requests[1]).toMatchObject({
      id: bot.requests[0].id,
      user: { id: 'discord:7', name: 'Ada', languageTag: 'zh-CN' },
      group: { id: 'discord:500', channel: '501' },
    });
    expect(texts(ada)).toEqual(['Card']);
  });

  test.each([
    ['a member', { group: SERVER }, false],
    ['a manager', { group: SERVER, permissions: 1n << 5n }, true],
    ['an administrator', { group: SERVER, permissions: (1n << 60n) | (1n << 3n) }, true],
    ['the manager of a server without the bot', { group: { ...SERVER, admin: true }, guest: 'server' }, false],
    ['a person in a DM with others', { group: { id: '600', admin: true }, guest: 'dm' }, false],
  ] as const)('%s is in a group, and admin only by right', async (_, options, admin) => {
    await bot.turn(() => bot.client(options).send('/alert'));
    expect(bot.requests[0].group).toBeDefined();
    expect(await bot.requests[0].isAdmin()).toBe(admin);
  });

  test('two buttons with the same data both work', async () => {
    const ada = bot.client();
    const buttons = [['A', 'B', 'C'].map((label) => ({ label, data: 'r:1' }))];
    await bot.turn(() => ada.send('/buy'), says(card({ buttons })));
    await bot.turn(() => ada.press(ada.seen()[0], 'C'));
    expect(bot.requests[1].input).toMatchObject({ type: 'press', data: 'r:1' });
  });
});

describe('who sees what', () => {
  const inServer = () => [bot.client({ group: SERVER }), bot.client({ group: SERVER })];

  test.each([{}, { guest: 'server' }, { guest: 'dm' }] as const)('an account stays private in %j', async (where) => {
    const [ada, bob] = [bot.client({ group: SERVER, ...where }), bot.client({ group: SERVER, ...where })];
    await bot.turn(() => ada.send('/buy'));
    await bot.turn(() => ada.press(ada.seen()[0], 'Go'), says(card({ title: 'More' })));
    expect(texts(ada)).toEqual(['Card', 'More']);
    expect(bob.seen()).toEqual([]);
  });

  test('an answer for the group is posted for all', async () => {
    const [ada, bob] = inServer();
    await bot.turn(() => ada.send('/share'), says(card(), 'group'));
    expect(texts(ada)).toEqual(['Posted for everyone here.', 'Card']);
    expect(bob.seen()).toMatchObject([{ text: 'Card', public: true }]);
  });

  test.each([
    ['in private', {}],
    ['where Discord would hide it', { group: SERVER, guest: 'server', permissions: 0n }],
  ] as const)('an answer for the group is not called posted %s', async (_, options) => {
    const ada = bot.client(options);
    await bot.turn(() => ada.send('/share'), says(card(), 'group'));
    expect(ada.seen()).toMatchObject([{ text: 'Card', public: false }]);
  });

  test('a press on a private card carries its origin and may replace it', async () => {
    const [ada] = inServer();
    await bot.turn(() => ada.send('/buy'));
    const next = says(card({ title: 'Next', buttons: [] }), 'owner', true);
    const response = await bot.turn(() => ada.press(ada.seen()[0], 'Go'), next);
    expect(await response.json()).toEqual({ type: 6 });
    expect(bot.requests[1].input.origin).toBeDefined();
    expect(ada.seen()).toEqual([{ text: 'Next', buttons: [], public: false }]);
  });

  test('a public message is replaced by what all may see, and never by an account', async () => {
    const [ada, bob] = inServer();
    await bot.turn(() => ada.send('/share'), says(card(), 'group'));
    await bot.turn(() => bob.press(bob.seen()[0], 'Go'), says(card({ title: 'Balance' }), 'owner', true));
    expect(bot.requests[1].input.origin).toBeUndefined();
    expect(bob.seen()).toMatchObject([{ text: 'Card' }, { text: 'Balance', public: false }]);

    await bot.turn(() => bob.press(bob.seen()[0], 'Go'), says(card({ title: 'Page 2' }), 'group', true));
    expect(texts(ada)).toEqual(['Posted for everyone here.', 'Page 2']);
  });

  test('a toast is for the presser alone and leaves the message', async () => {
    const [ada, bob] = inServer();
    await bot.turn(() => ada.send('/share'), says(card(), 'group'));
    await bot.turn(() => bob.press(bob.seen()[0], 'Go'), { type: 'toast', language: 'en', text: '*Not* @everyone' });
    expect([ada.toasts(), bob.toasts(), texts(bob)]).toEqual([[], ['*Not* @everyone'], ['Card']]);
  });
});

describe('faults', () => {
  test('an edit that overtakes the deferral is tried again', async () => {
    const ada = bot.client({
      async post(request) {
        const response = await bot.webhook(request);
        await vi.waitFor(() => expect(bot.discord.calls[0]?.status).toBe(404), { timeout: 10_000, interval: 5 });
        return response;
      },
    });
    await bot.turn(() => ada.send('/buy'));
    expect(texts(ada)).toEqual(['Card']);
  });

  test.each([
    ['a short rate limit', () => bot.discord.rateLimit(0.01)],
    ['a lost connection', () => bot.discord.failNext('reset')],
  ])('an answer outlasts %s', async (_, fault) => {
    const ada = bot.client();
    fault();
    await bot.turn(() => ada.send('/buy'));
    expect(texts(ada)).toEqual(['Card']);
  });

  test('an edit that landed unanswered is not made again, since its card may be a receipt by then', async () => {
    const ada = bot.client();
    await bot.turn(() => ada.send('/buy'));
    const before = bot.discord.calls.length;
    const late = bot.client({
      async post(request) {
        const response = await bot.webhook(request);
        bot.discord.failNext('lose');
        return response;
      },
    });
    await bot.turn(() => late.send('/buy'));
    expect(texts(late).at(-1)).toBe('Card');
    expect(bot.discord.calls.slice(before).map(({ method }) => method)).toEqual(['PATCH', 'GET']);
  });

  test('a post that may have landed is not made twice', async () => {
    const ada = bot.client();
    await bot.turn(() => ada.send('/buy'));
    bot.discord.failNext('lose');
    await bot.turn(() => ada.press(ada.seen()[0], 'Go'), says(card({ title: 'More' })));
    expect(texts(ada)).toEqual(['Card', 'More']);
  });

  test('when the bot fails, the user is told in their language', async () => {
    const ada = bot.client({ language: 'ko' });
    vi.spyOn(bot.chat, 'handle').mockRejectedValue(new Error('no database'));
    await bot.turn(() => ada.send('/buy'));
    expect(texts(ada)).toEqual(['지금은 요청을 받을 수 없습니다. 잠시 후 다시 시도하세요.']);
    expect(bot.logs.join()).toContain('no database');
  });

  test('a command that the bot ignores is not left thinking', async () => {
    const ada = bot.client();
    await bot.turn(() => ada.send('/buy'), { type: 'none', language: 'en' });
    expect(texts(ada)).toEqual(['The bot could not take that just now. Try again in a moment.']);
  });

  test('an answer that Discord refuses does not leave the user waiting', async () => {
    const ada = bot.client();
    await bot.turn(() => ada.send('/buy'), says(card({ buttons: [[{ label: 'Open', url: 'not a url' }]] })));
    expect(texts(ada)).toEqual([expect.stringContaining('may have gone through')]);
  });

  test('with Discord down the queue is still flushed, and the fault logged', async () => {
    bot.discord.setDown(true);
    await bot.turn(() => bot.client().send('/buy'));
    expect(bot.script.flushes).toBe(1);
    expect(bot.logs.join()).toContain('Discord answered 502');
  });
});

describe('autocomplete', () => {
  test('it asks the bot about the focused option', async () => {
    const values = await bot.client({ userId: '7' }).autocomplete('buy', 'market', 'bt');
    expect(values).toEqual(['discord:7', 'buy', 'market', 'bt']);
  });

  test('it keeps to 25 choices that Discord can take', async () => {
    const fine = Array.from({ length: 30 }, (_, i) => `M${i}`);
    vi.spyOn(bot.chat, 'complete').mockResolvedValue(['', 'x'.repeat(101), ...fine]);
    expect(await bot.client().autocomplete('buy', 'market', '')).toEqual(fine.slice(0, 25));
  });

  test.each([
    ['fails', () => Promise.reject(new Error('no database'))],
    ['hangs', () => new Promise<string[]>(() => {})],
  ])('it offers nothing when the search %s', async (_, search) => {
    vi.spyOn(bot.chat, 'complete').mockImplementation(search);
    expect(await bot.client().autocomplete('buy', 'market', 'b')).toEqual([]);
  });
});
