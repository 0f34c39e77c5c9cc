import { describe, expect, it } from 'vitest';
import { labels } from '../support/person.ts';
import { CRON_SECRET, PLATFORMS, startWorld, useWorld } from '../support/world.ts';

const world = useWorld();
const NASTY = '<b>a&amp;b</b> *x* _y_ [z](https://evil.example) @everyone {{name}} $t(chat.lang.name)';

describe.each(PLATFORMS)('on %s', (platform) => {
  it("follows the client's language until /lang chooses another", async () => {
    const ann = world.person(platform, { language: 'ja' });
    expect((await ann.say('/start')).text).toContain('Outcry へようこそ');
    await ann.say('/lang 한국어');
    expect(labels(await ann.say('/buy BTC $100'))).toEqual(['확인', '취소']);
  });

  it('answers a redelivered command once', async () => {
    const ann = world.person(platform);
    await ann.say('/buy BTC $100');
    await ann.client.redeliver();
    await world.idle();
    expect(ann.client.seen()).toHaveLength(1);
    expect(await world.sql`select from orders where user_id = ${ann.id}`).toHaveLength(1);
  });

  it('shows what the user typed as plain text', async () => {
    expect((await world.person(platform).say(`/venue ${NASTY}`)).text).toContain(`"${NASTY}"`);
  });

  it("shows a venue's error as plain text", async () => {
    const ann = await world.trader(platform);
    const card = await ann.say('/buy BTC $100');
    world.hyperliquid.answerNextWrite({ json: { status: 'err', response: NASTY } });
    expect((await ann.press(card, 'Confirm')).text).toContain(`The venue refused: ${NASTY}`);
  });

  it("does not run another person's button", async () => {
    const [ann, eve] = [world.person(platform), world.person(platform)];
    const [{ data }] = (await ann.say('/reset')).buttons;
    await eve.client.forge(await eve.say('/help'), data as string);
    await world.idle();
    expect(eve.client.toasts()).toEqual(["This card is someone else's."]);
  });
});

it('keeps the commands behind buttons from being typed', async () => {
  expect((await world.person().say('/reset_paper')).text).toContain('There is no /reset_paper command');
});

it('reads a command without its slash, in any case and in full width', async () => {
  expect((await world.person().say('ＢＵＹ　ｂｔｃ　＄１００')).text).toContain('Buy 0.00102 BTC');
});

it('takes sixty updates a minute, says so once, and refuses a Confirm beyond them', async () => {
  const ann = await world.trader();
  const card = await ann.say('/buy BTC $100');
  await world.sql`update users set rate_count = 59 where id = ${ann.id}`;
  expect((await ann.say('/start')).text).toContain('Welcome');
  const warning = await ann.say('/start');
  expect(warning.text).toContain('more than 60 messages and taps in a minute');
  const count = ann.client.seen().length;
  await ann.say('/start');
  await ann.press(card, 'Confirm');
  expect(ann.client.seen()).toHaveLength(count);
  expect(ann.executed()).toEqual([]);
  await world.skip(60_000);
  expect((await ann.say('/start')).text).toContain('Welcome');
});

it('serves only the listed users, and stores nothing of anyone else', async () => {
  const closed = await startWorld({ env: { ALLOWED_USERS: 'telegram:11' } });
  expect((await closed.person('telegram', { userId: '11' }).say('/start')).text).toContain('Welcome');
  expect((await closed.person('telegram', { userId: '12' }).say('/start')).text).toContain('your id: telegram:12');
  expect(await closed.sql`select id from users`).toEqual([{ id: 'telegram:11' }]);
  await closed.close();
});

describe('a secret typed into chat', () => {
  const KEY = '4c0883a69102937d6231471b5dbb6204fe5129617082792ae468d01a3f362318';
  const PHRASE = 'legal winner thank year wave sausage worth useful legal winner thank yellow';
  const deletions = () => world.telegram.calls.filter(({ method }) => method === 'deleteMessage').length;

  it.each([KEY, PHRASE, `/connect ${KEY}`, `/buy my private key is 0x${KEY}`])(
    'is deleted, never echoed or logged: %s',
    async (line) => {
      const before = deletions();
      const { text } = await world.person().say(line);
      expect(text).toContain('Treat it as exposed');
      expect(deletions()).toBe(before + 1);
      expect([text, ...world.logs].join()).not.toMatch(/4c0883a6|sausage/);
    },
  );

  it.each([`0x${KEY}`, `0x${KEY.slice(0, 40)}`])('is not what a hash or an address is taken for: %s', async (line) => {
    const before = deletions();
    expect((await world.person().say(line)).text).not.toContain('That looks like a private key');
    expect(deletions()).toBe(before);
  });
});

describe('the routes for operators', () => {
  it.each(['/api/cron', '/metrics'])('%s wants the cron secret', async (path) => {
    for (const authorization of ['', 'Bearer ', 'Bearer undefined', CRON_SECRET]) {
      expect((await world.get(path, { authorization })).status).toBe(401);
    }
  });

  it('counts keys and steps in Prometheus text', async () => {
    await (await world.trader()).confirm('/buy BTC $100');
    expect(await world.tick()).toEqual([]);
    const text = await (await world.get('/metrics', { authorization: `Bearer ${CRON_SECRET}` })).text();
    expect(text).toMatch(/^outcry_active_keys{venue="hyperliquid"} [1-9]/m);
    expect(text).toMatch(/^outcry_leg_steps_last_day{step="closed"} 1$/m);
    expect(text).toMatch(/^outcry_orders_unsettled 0$/m);
  });

  it('is healthy while the database answers', async () => {
    expect((await world.get('/api/health')).status).toBe(200);
  });

  it('refuses a body over 64 KiB', async () => {
    const request = new Request('https://bot.example.com/api/telegram', { method: 'POST', body: 'x'.repeat(65_537) });
    expect((await world.app.fetch(request)).status).toBe(413);
  });

  it('prunes old quotes, updates and buttons, and keeps confirmed orders', async () => {
    await world.skip(31 * 86_400_000);
    await world.tick();
    expect(await world.sql`select distinct state from orders`).toEqual([{ state: 'done' }]);
    expect(await world.sql`select from updates union all select from cards`).toHaveLength(0);
  });
});
