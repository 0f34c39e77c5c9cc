import { describe, expect, test } from 'vitest';
import { createWebhook } from '../../../src/platforms/telegram/webhook.ts';
import { card, GROUP, says, useHarness } from './harness.ts';

const h = useHarness();

const post = (body: string, secret?: string) =>
  new Request('https://bot.example/api/telegram', {
    method: 'POST',
    body,
    headers: secret === undefined ? {} : { 'x-telegram-bot-api-secret-token': secret },
  });

describe('delivery', () => {
  test.each([undefined, '', 'wrong', 'undefined'])('the secret %j is refused, set or not', async (given) => {
    const unset = createWebhook({ ...h.telegram.config, webhookSecret: undefined }, h.host);
    for (const webhook of [h.webhook, unset]) {
      const ada = h.person({ post: async (request) => webhook(post(await request.text(), given)) });
      expect((await ada.send('/buy@Outcry_test_bot')).status).toBe(401);
    }
    expect([h.requests, h.methods()]).toEqual([[], []]);
  });

  test.each(['', '{', 'null', '[]', '{"update_id":1}', '{"update_id":1,"message":{"chat":7}}'])(
    'the body %j gets 200 and nothing else',
    async (body) => {
      expect((await h.webhook(post(body, h.telegram.config.webhookSecret))).status).toBe(200);
      expect([h.requests, h.methods()]).toEqual([[], []]);
    },
  );

  test('a command costs one call, and the queue is flushed after it', async () => {
    const ada = h.person({ userId: '4503599627370495', name: 'Ada', language: 'zh-hans' });
    await ada.send('/buy BTC $100');
    expect(h.requests[0].user).toEqual({ id: 'telegram:4503599627370495', name: 'Ada', languageTag: 'zh-hans' });
    expect(ada.seen()).toMatchObject([{ text: 'Hello', public: false }]);
    expect([h.methods(), h.flushes]).toEqual([['sendMessage'], 1]);
  });

  test('an update that was not recorded gets a 5xx, and comes again under the same id', async () => {
    const ada = h.person();
    h.reply = () => Promise.reject(new Error('database is down'));
    expect((await ada.send('/buy')).status).toBe(503);
    h.reply = says(card('Hello'));
    expect((await ada.redeliver()).status).toBe(200);
    await ada.send('/buy');
    const [first, again, next] = h.requests.map((request) => request.id);
    expect(again).toBe(first);
    expect(next).not.toBe(first);
  });

  test.each(['gateway', 'reset'] as const)('a send that fails (%s) is logged, and still gets 200', async (how) => {
    h.telegram.down(how);
    expect((await h.person().send('/buy')).status).toBe(200);
    expect(h.logs.join()).toContain('Telegram did not answer sendMessage');
    expect(h.flushes).toBe(1);
  });

  test('a short flood wait is sat out, and a long one is not', async () => {
    const ada = h.person();
    h.telegram.flood(30);
    await ada.send('/buy');
    expect(ada.seen()).toEqual([]);
    h.telegram.flood(1);
    await ada.send('/buy');
    expect(ada.seen()).toHaveLength(1);
  });

  test('no call to Telegram stands between a press and the bot, even on a cold start', async () => {
    const ada = h.person({ post: (request) => createWebhook(h.telegram.config, h.host)(request) });
    await ada.send('/buy');
    h.reply = () => ({ type: 'toast', language: 'en', text: h.methods().join() });
    await ada.press(ada.seen()[0], 'Next');
    expect(ada.toasts()).toEqual(['sendMessage']);
  });
});

describe('what was typed', () => {
  test.each([
    '/buy BTC $100',
    '/Buy BTC $100',
    '  /buy   BTC $100 ',
    '\ufeff/buy\nBTC $100',
    '／ｂｕｙ　BTC $100',
    '/buy@outcry_TEST_bot BTC $100',
  ])('%j is the command buy', async (line) => {
    await h.person({ group: GROUP }).send(line);
    expect(h.requests[0].input).toEqual({ type: 'command', name: 'buy', text: 'BTC $100' });
  });

  test('plain text counts in private only', async () => {
    await h.person({ group: GROUP }).send('buy btc');
    await h.person().send('sell btc');
    expect(h.requests.map((request) => request.input)).toEqual([{ type: 'text', text: 'sell btc' }]);
  });

  test("another bot's command gets silence", async () => {
    const ada = h.person({ group: GROUP });
    await ada.send('/buy@other_bot BTC');
    expect([h.requests, ada.seen()]).toEqual([[], []]);
  });

  test('a message that held a secret is deleted, and not quoted where it cannot be', async () => {
    h.reply = says(card('Careful'), { deleteInput: true, audience: 'anyone' });
    await h.person().send('0xsecret');
    const member = h.person({ group: GROUP });
    await member.send('/connect 0xsecret');
    expect([...h.telegram.state.written.values()].map((message) => message.deleted)).toEqual([true, undefined]);
    expect(member.seen()).toMatchObject([{ text: 'Careful' }]);
    expect(h.telegram.calls.at(-1).params.reply_parameters).toBeUndefined();
  });
});

describe('who is speaking', () => {
  const forwarded = { forward_origin: { type: 'hidden_user', sender_user_name: 'Eve', date: 1 } };
  const anonymous = {
    from: { id: 1087968824, is_bot: true, first_name: 'Group' },
    sender_chat: { id: Number(GROUP.id), type: 'supergroup' },
  };

  test.each([
    ['forwarded', forwarded, 'Type the command yourself'],
    ['sent through a bot', { via_bot: { id: 9, is_bot: true, first_name: 'Inline' } }, 'Type the command yourself'],
    ['stale', { date: Date.UTC(2026, 0, 1) / 1000 - 121 }, 'more than 2 minutes late'],
  ])('a command that is %s is not run, and its sender is told once', async (_, fields, reason) => {
    const ada = h.person();
    await ada.send('/buy BTC $100', fields);
    await ada.send('/buy ETH $100', fields);
    expect(h.requests).toEqual([]);
    expect(ada.seen()).toMatchObject([{ text: expect.stringContaining(reason) }]);
  });

  test('an anonymous admin has no account, and is told why', async () => {
    const admin = h.person({ group: GROUP });
    await admin.send('/buy BTC $100', anonymous);
    expect(h.requests).toEqual([]);
    expect(admin.seen()[0].text).toContain('Send it again as yourself');
  });

  test('edits, forwards, linked posts, bots and commands that are not ours leave a group in peace', async () => {
    const ada = h.person({ group: GROUP });
    await ada.edit('/buy BTC $100');
    await ada.send('/buy BTC $100', forwarded);
    await ada.send('/buy BTC $100', { ...anonymous, is_automatic_forward: true });
    await ada.send('/buy BTC $100', { from: { id: 9, is_bot: true, first_name: 'Other' } });
    await ada.send('/ban', anonymous);
    await ada.deliver({ channel_post: { message_id: 1, date: 1, chat: { id: -5, type: 'channel' }, text: '/buy' } });
    expect([h.requests, h.methods()]).toEqual([[], []]);
  });

  test('an admin is one whom Telegram names, and nobody when it cannot be asked', async () => {
    await h.person({ group: { ...GROUP, admin: true } }).send('/group');
    await h.person({ group: GROUP }).send('/group');
    await h.person().send('/group');
    expect(await Promise.all(h.requests.map((request) => request.isAdmin()))).toEqual([true, false, false]);
    h.telegram.down();
    expect(await h.requests[0].isAdmin()).toBe(false);
  });
});

describe('changes to a chat', () => {
  test('blocking and unblocking the bot are noted', async () => {
    const ada = h.person();
    await ada.setBlocked(true);
    await ada.setBlocked(false);
    const destination = { kind: 'user', id: ada.id };
    expect(h.events).toEqual([
      { type: 'unreachable', destination },
      { type: 'reachable', destination },
    ]);
  });

  test.each([
    [{ status: 'left' }, 'unreachable'],
    [{ status: 'restricted', is_member: true, can_send_messages: false }, 'unreachable'],
    [{ status: 'restricted', is_member: true, can_send_messages: true }, 'reachable'],
    [{ status: 'administrator' }, 'reachable'],
  ])('%j in a group makes it %s', async (new_chat_member, type) => {
    await h.person().deliver({ my_chat_member: { chat: { id: -5, type: 'group' }, new_chat_member } });
    expect(h.events).toEqual([{ type, destination: { kind: 'group', id: 'telegram:-5' } }]);
  });

  test('both signs of an upgrade to a supergroup name the same move', async () => {
    for (const update of h.telegram.upgrade('-5', '-1005')) await h.person().deliver(update);
    const moved = { type: 'moved', from: 'telegram:-5', to: 'telegram:-1005' };
    expect(h.events).toEqual([moved, moved]);
  });
});
