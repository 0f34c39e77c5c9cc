import { afterEach, expect, test, vi } from 'vitest';
import { listen } from '../../../src/platforms/telegram/listen.ts';
import { card, says, useHarness } from './harness.ts';

const h = useHarness();

const listeners = [];
async function start() {
  listeners.push(await listen(h.telegram.config, h.host));
  return listeners.at(-1);
}
afterEach(() => Promise.all(listeners.splice(0).map((listener) => listener.stop())));

const person = () => h.person({ post: h.telegram.enqueue });
const texts = (client) => client.seen().map((message) => message.text);
const soon = (check) => vi.waitFor(check, { timeout: 10_000, interval: 10 });

/** Echoes each command's name, and holds `/slow` until the returned function is called. */
function holdSlow() {
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  h.reply = async ({ input }) => {
    if (input.name === 'slow') await held;
    return says(card(input.name));
  };
  return release;
}

test("one person's slow command keeps their own in order and holds up nobody else", async () => {
  const release = holdSlow();
  const [ada, bob] = [person(), person()];
  await start();
  await ada.send('/slow');
  await ada.send('/after');
  await bob.deliver({ message: 'unreadable' });
  await bob.send('/quick');
  await soon(() => expect(texts(bob)).toEqual(['quick']));
  expect(texts(ada)).toEqual([]);
  release();
  await soon(() => expect(texts(ada)).toEqual(['slow', 'after']));
});

test('stopping lets work in hand finish, and the next start does not repeat it', async () => {
  const release = holdSlow();
  const ada = person();
  await ada.send('/slow');
  const listener = await start();
  await soon(() => expect(h.requests).toHaveLength(1));
  await listener.stop();
  release();
  await Promise.all(h.work);
  expect([texts(ada), h.telegram.state.pending]).toEqual([['slow'], []]);
});

test('of a flood from one person, a hundred wait and the rest are dropped', async () => {
  const ada = person();
  const release = holdSlow();
  for (let i = 0; i < 105; i++) await ada.send('/slow');
  await start();
  await soon(() => expect(h.logs.filter((line) => line.includes('Dropped'))).toHaveLength(4));
  release();
  await Promise.all(h.work);
  expect(h.requests).toHaveLength(101);
});

test('it starts during an outage and carries on after it', async () => {
  const ada = person();
  h.telegram.down('reset');
  await start();
  await ada.send('/buy');
  await soon(() => expect(h.logs.join()).toContain('did not answer getUpdates (ECONNRESET)'));
  h.telegram.up();
  await soon(() => expect(texts(ada)).toEqual(['Hello']));
});

test('an update that was not recorded is tried again', async () => {
  const ada = person();
  h.reply = () => (h.requests.length === 1 ? Promise.reject(new Error('database is down')) : says(card('Hello')));
  await start();
  await ada.send('/buy');
  await soon(() => expect(texts(ada)).toEqual(['Hello']));
});

test('a wrong token stops it, with the fix', async () => {
  await expect(listen({ ...h.telegram.config, token: '1:wrong' }, h.host)).rejects.toThrow(
    'Telegram does not accept TELEGRAM_BOT_TOKEN. Copy the token again from @BotFather',
  );
});

test('a webhook is left standing, and only its host is named', async () => {
  const url = `https://prod.example/${h.telegram.config.token}`;
  h.telegram.state.webhook.url = url;
  await expect(start()).rejects.toThrow(/has a webhook at prod\.example, so it cannot poll\. .*second bot/);
  expect(h.telegram.state.webhook.url).toBe(url);
});

test('a second poller is named as the cause', async () => {
  await start();
  await start();
  await soon(() => expect(h.logs.join()).toContain('Another process is polling with this TELEGRAM_BOT_TOKEN'));
});
