import { describe, expect, test } from 'vitest';
import { card, GROUP, PICTURE, says, useHarness } from './harness.ts';

const h = useHarness();

const BALANCE = card('Balance $1,234');
const texts = (client) => client.seen().map((message) => message.text);

/** Ada, who has a private chat with the bot unless `started` is false, and Bob, in one group. */
async function meet({ started = true, group = GROUP } = {}) {
  h.reply = { type: 'none', language: 'en' };
  if (started) await h.person({ userId: '42' }).send('/start');
  h.reply = says(BALANCE);
  return { ada: h.person({ userId: '42', group }), bob: h.person({ group }) };
}

async function publicCard(client) {
  h.reply = says(card('BTC 97,000'), { audience: 'anyone' });
  await client.send('/price');
  return client.seen().at(-1);
}

describe("an owner's answer in a group", () => {
  test('is ephemeral when the command was', async () => {
    const { ada, bob } = await meet({ started: false });
    await ada.whisper('/balance');
    expect(ada.seen()).toMatchObject([{ text: BALANCE.title, public: false }]);
    expect(bob.seen()).toEqual([]);
  });

  test('is ephemeral, in the same topic, when the bot is an admin', async () => {
    const { ada, bob } = await meet({ started: false, group: { ...GROUP, channel: '7' } });
    h.telegram.setAdmin(GROUP.id, h.telegram.bot.id);
    await ada.send('/balance');
    expect(h.requests[0].group).toEqual({ id: `telegram:${GROUP.id}`, title: 'Trading floor', channel: '7' });
    expect([texts(ada), texts(bob)]).toEqual([[BALANCE.title], []]);
  });

  test('otherwise goes by private chat, and the group is told only that', async () => {
    const { ada, bob } = await meet();
    await ada.send('/balance');
    expect(ada.seen()[0]).toMatchObject({ text: BALANCE.title, public: false });
    expect(texts(bob)).toEqual(['I sent the answer to our private chat.']);
  });

  test('goes by private chat when the 15 seconds for an ephemeral one have passed', async () => {
    const { ada, bob } = await meet();
    h.reply = () => {
      h.now += 16_000;
      return says(BALANCE);
    };
    await ada.whisper('/balance');
    expect(texts(h.person({ userId: '42' }))).toEqual([BALANCE.title]);
    expect(texts(bob).join()).not.toContain('1,234');
  });

  test("is a start link, in the user's language, for someone whom the bot cannot message", async () => {
    const { ada, bob } = await meet({ started: false });
    h.reply = says(BALANCE, { language: 'zh' });
    await ada.send('/balance');
    expect(bob.seen()).toMatchObject([
      { buttons: [{ label: '打开私聊', url: 'https://t.me/Outcry_test_bot?start=group' }] },
    ]);
    expect(texts(ada).join()).not.toContain('1,234');
  });

  test('never takes the place of a public message, which is no origin either', async () => {
    const { ada, bob } = await meet();
    const price = await publicCard(bob);
    h.reply = says(BALANCE, { replace: true });
    await ada.press(price, 'Next');
    expect(h.requests.at(-1).input).toEqual({ type: 'press', data: 'r:next', origin: undefined });
    expect([texts(ada), texts(bob)]).toEqual([['BTC 97,000', BALANCE.title], ['BTC 97,000']]);
  });

  test('to a press falls back to the private chat, with a toast', async () => {
    const { ada, bob } = await meet();
    const price = await publicCard(bob);
    h.reply = says(BALANCE);
    h.telegram.failNext(/sendMessage/, 400, 'Bad Request: no');
    await ada.press(price, 'Next');
    expect([ada.toasts(), texts(bob)]).toEqual([['I sent the answer to our private chat.'], ['BTC 97,000']]);
  });

  test('is taken back from a server that knows no ephemeral messages, which is not tried again', async () => {
    const { ada, bob } = await meet();
    h.telegram.state.knowsEphemeral = false;
    h.telegram.setAdmin(GROUP.id, h.telegram.bot.id);
    await ada.send('/balance');
    await ada.send('/balance');
    expect(texts(bob).join()).not.toContain('1,234');
    expect(h.methods().filter((method) => method === 'deleteMessage')).toHaveLength(1);
    expect(texts(h.person({ userId: '42' }))).toEqual([BALANCE.title, BALANCE.title]);
  });

  test('is what a toast to a typed command becomes, with no note to the group', async () => {
    const { ada, bob } = await meet();
    h.reply = { type: 'toast', language: 'en', text: 'Slow down' };
    await ada.whisper('/balance');
    await ada.send('/balance');
    expect([texts(ada), texts(bob)]).toEqual([['Slow down', 'Slow down'], []]);
  });
});

describe('other answers in a group', () => {
  test("one that anyone may see can replace a public message, but follows an ephemeral command's lead", async () => {
    const { ada, bob } = await meet();
    const price = await publicCard(bob);
    h.reply = says(card('BTC 98,000'), { audience: 'anyone', replace: true });
    await ada.press(price, 'Next');
    await ada.whisper('/price');
    expect([texts(bob), ada.seen().length]).toEqual([['BTC 98,000'], 2]);
  });

  test('one meant for the group is public, even from an ephemeral card', async () => {
    const { ada, bob } = await meet();
    await ada.whisper('/positions');
    h.reply = says(card('Ada is up 12%'), { audience: 'group', replace: true });
    await ada.press(ada.seen()[0], 'Next');
    expect(texts(bob)).toEqual(['Ada is up 12%']);
  });

  test('a chain of replies is not taken for a forum topic', async () => {
    const { ada } = await meet();
    h.reply = says(card('BTC'), { audience: 'anyone' });
    await ada.send('/price', { message_thread_id: 99 });
    expect([h.requests.at(-1).group.channel, texts(ada)]).toEqual([undefined, ['BTC']]);
  });

  test("a channel's reader cannot make the bot post there", async () => {
    const { ada, bob } = await meet({ started: false });
    const price = await publicCard(bob);
    h.telegram.state.rooms.get(Number(GROUP.id)).type = 'channel';
    await ada.press(price, 'Next');
    expect(texts(bob)).toEqual(['BTC 97,000']);
    expect(h.telegram.calls.at(-1)).toMatchObject({
      params: { url: expect.stringContaining('?start=') },
      result: true,
    });
  });
});

describe.each([
  ['in private', undefined],
  ['on an ephemeral card', GROUP],
])('a press %s', (_, group) => {
  async function pressed(first, reply) {
    const ada = h.person({ group });
    h.reply = says(first);
    await (group ? ada.whisper('/buy') : ada.send('/buy'));
    h.reply = reply;
    await ada.press(ada.seen()[0], 'Next');
    expect([...h.telegram.state.presses.values()].map((press) => Boolean(press.answer))).toEqual([true]);
    return ada;
  }

  const file = { ...PICTURE, kind: 'file', name: 'trades.csv' };
  test.each([
    ['text by text', undefined, undefined],
    ['text by a picture', undefined, PICTURE],
    ['a picture by a file', PICTURE, file],
    ['a picture by text', PICTURE, undefined],
  ])('replaces %s', async (_, before, after) => {
    const next = says(card('Two', { attachment: after }), { replace: true });
    const ada = await pressed(card('One', { attachment: before }), next);
    const attachment = after && { name: after.name, bytes: after.bytes };
    expect(ada.seen()).toMatchObject([{ text: 'Two', public: false, attachment }]);
  });

  test('that changes nothing leaves the one message', async () => {
    expect(texts(await pressed(card('One'), says(card('One'), { replace: true })))).toEqual(['One']);
  });

  test('on a message that has gone gets a new one', async () => {
    const ada = await pressed(card('One'), () => {
      h.telegram.state.messages.length = 0;
      return says(card('Two'), { replace: true });
    });
    expect(texts(ada)).toEqual(['Two']);
  });

  test('gives an origin that survives the database, where a receipt replaces the card and its buttons', async () => {
    const ada = await pressed(card('One'), { type: 'none', language: 'en' });
    const origin = JSON.parse(JSON.stringify(h.requests.at(-1).input.origin));
    await h.messenger.edit(origin, card('Filled', { buttons: [] }));
    expect(ada.seen()).toMatchObject([{ text: 'Filled', buttons: [] }]);
  });

  test('is acknowledged when its answer cannot be sent', async () => {
    const ada = await pressed(card('One'), () => {
      h.telegram.flood(60);
      return says(card('Two'), { replace: true });
    });
    expect(texts(ada)).toEqual(['One']);
  });

  test('has a long toast cut between characters', async () => {
    const ada = await pressed(card('One'), { type: 'toast', language: 'en', text: '🚀'.repeat(150) });
    expect(ada.toasts()).toEqual([`${'🚀'.repeat(99)}…`]);
  });
});

test.each([[{ message_id: 5, date: 0, chat: { id: 42, type: 'private' } }], [undefined]])(
  'a press on the unreachable message %j has no origin, and is answered anew',
  async (message) => {
    await meet();
    const ada = h.person({ userId: '42' });
    h.reply = says(BALANCE, { replace: true });
    const response = await ada.deliver({ callback_query: { id: 'late', from: { id: 42 }, message, data: 'r:1' } });
    expect([response.status, h.requests.at(-1).input.origin, texts(ada)]).toEqual([200, undefined, [BALANCE.title]]);
  },
);
