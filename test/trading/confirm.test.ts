import { afterEach, describe, expect, it } from 'vitest';
import { labels } from '../support/person.ts';
import { PLATFORMS, useWorld } from '../support/world.ts';

const world = useWorld();
afterEach(() => world.hyperliquid.setPrice('BTC', 97450));

const confirmData = (card) => card.buttons.find(({ label }) => label === 'Confirm').data;

describe.each(PLATFORMS)('on %s', (platform) => {
  it('goes from /connect to a receipt, signing what the card showed with the key of that user', async () => {
    const ann = await world.trader(platform);
    const card = await ann.say('/buy BTC $100');
    expect(card.text).toContain('Buy 0.00102 BTC · Hyperliquid perp · TESTNET');
    expect(card.text).toMatch(/Value\W+\$99\.40/);
    expect(card.text).toMatch(/Worst price\W+97,937 \(0\.5%\)/);
    expect(card.text).not.toContain('Filled');
    expect(labels(card)).toEqual(['Confirm', 'Cancel']);
    expect(ann.executed()).toEqual([]);

    const receipt = await ann.press(card, 'Confirm');
    expect(receipt.text).toContain('Filled · bought 0.00102 BTC at 97,450');
    expect(receipt.text).toMatch(/Position\W+0\.00102 BTC long/);
    expect(labels(receipt)).not.toContain('Confirm');
    const [{ signer }] = await world.sql`select signer from keys where user_id = ${ann.id}`;
    expect(ann.executed()).toMatchObject([
      { signer, type: 'order', market: 'BTC', side: 'buy', size: '0.00102', price: '97937', reduceOnly: false },
    ]);
  });

  it('gives two users two keys', async () => {
    const traders = [await world.trader(platform), await world.trader(platform)];
    for (const trader of traders) await trader.confirm('/buy ETH $50');
    const signers = traders.flatMap((trader) => trader.executed().map(({ signer }) => signer));
    expect(new Set(signers).size).toBe(2);
  });

  it('places one order for twenty taps and a redelivery, and leaves the receipt alone', async () => {
    const ann = await world.trader(platform);
    const card = await ann.say('/buy BTC $100');
    await Promise.all(Array.from({ length: 20 }, () => ann.client.forge(card, confirmData(card))));
    await ann.client.redeliver();
    await world.idle();
    expect(ann.executed()).toHaveLength(1);
    expect(ann.client.seen().filter(({ text }) => text.includes('Filled'))).toHaveLength(1);
  });

  it("sends nothing for another person's Confirm, and the owner can still confirm", async () => {
    const [ann, eve] = [await world.trader(platform), await world.trader(platform)];
    const card = await ann.say('/buy BTC $100');
    await eve.client.forge(await eve.say('/help'), confirmData(card));
    await world.idle();
    expect(eve.client.toasts()).toEqual(["This card is someone else's."]);
    expect([...ann.executed(), ...eve.executed()]).toEqual([]);
    expect((await ann.press(card, 'Confirm')).text).toContain('Filled');
  });

  it('sends nothing for a forged button', async () => {
    const ann = await world.trader(platform);
    const card = await ann.say('/buy BTC $100');
    const forgeries = [
      `c:${'0'.repeat(24)}`,
      `${confirmData(card)}:1`,
      'buy:BTC:1000',
      `r:${'f'.repeat(24)}:0`,
      "c:' or 1=1",
    ];
    for (const data of forgeries) await ann.client.forge(card, data);
    await world.idle();
    expect(ann.client.toasts()).toEqual(forgeries.map(() => 'This button no longer works. Send the command again.'));
    expect(ann.executed()).toEqual([]);
  });

  it('sends nothing for a cancelled card', async () => {
    const ann = await world.trader(platform);
    const card = await ann.say('/buy BTC $100');
    expect((await ann.press(card, 'Cancel')).text).toContain('Cancelled. Nothing was sent.');
    await ann.client.forge(card, confirmData(card));
    await world.idle();
    expect(ann.executed()).toEqual([]);
  });

  it("answers an expired card with a fresh one at today's price", async () => {
    const ann = await world.trader(platform);
    const card = await ann.say('/buy BTC $100');
    await world.skip(61_000);
    world.hyperliquid.setPrice('BTC', 80000);
    const fresh = await ann.press(card, 'Confirm');
    expect(fresh.text).toContain('Buy 0.00125 BTC');
    expect(fresh.text).toContain('The card had expired');
    expect(ann.executed()).toEqual([]);
    await ann.press(fresh, 'Confirm');
    expect(ann.executed()).toMatchObject([{ size: '0.00125', price: '80400' }]);
  });

  it('trades nothing when the price has run past the worst one on the card', async () => {
    const ann = await world.trader(platform);
    const card = await ann.say('/buy BTC $100');
    world.hyperliquid.setPrice('BTC', 99000);
    const receipt = await ann.press(card, 'Confirm');
    expect(receipt.text).toContain('Nothing was on offer within your price.');
    expect(receipt.text).not.toContain('Filled');
    expect(world.hyperliquid.position(ann.owner, 'BTC')).toBe('0');
  });

  it('keeps a card from a group private, and sends the receipt to the private chat as well', async () => {
    const ann = await world.trader(platform);
    const group = { id: '4242', channel: platform === 'discord' ? '4243' : undefined };
    const inGroup = world.person(platform, { userId: ann.userId, group });
    const bystander = world.person(platform, { group });
    await inGroup.say('/buy BTC $100');
    await inGroup.press(
      inGroup.client.seen().findLast((seen) => labels(seen).includes('Confirm')),
      'Confirm',
    );
    expect(ann.last().text).toContain('Filled');
    expect(bystander.client.seen().filter(({ text }) => /BTC|\$/.test(text))).toEqual([]);
  });

  it('sends nothing for a Confirm that the platform did not sign', async () => {
    const ann = await world.trader(platform);
    const card = await ann.say('/buy BTC $100');
    const impostor = world[platform].client({
      userId: ann.userId,
      post(request) {
        request.headers.set('x-telegram-bot-api-secret-token', 'wrong');
        request.headers.set('x-signature-ed25519', '00'.repeat(64));
        return world.app.fetch(request);
      },
    });
    expect((await impostor.forge(card, confirmData(card))).status).toBe(401);
    await world.idle();
    expect(ann.executed()).toEqual([]);
  });

  it('takes a new user from /start to a paper fill in two taps', async () => {
    const ann = world.person(platform);
    const card = await ann.press(await ann.say('/start'), 'Try a paper trade');
    expect(card.text).toContain('PAPER');
    expect((await ann.press(card, 'Confirm')).text).toMatch(/Filled · bought 0\.00102 BTC at 97,450 · PAPER/);
  });
});

it('records each step of an order, and refuses to change the record', async () => {
  const ann = await world.trader();
  await ann.confirm('/buy BTC $100');
  const steps = await world.sql`
    select subject, step from events where subject_id in (select id from orders where user_id = ${ann.id}) order by id`;
  expect(steps.map(({ subject, step }) => `${subject} ${step}`)).toEqual([
    'order claimed',
    'leg signed',
    'leg closed',
    'order done',
  ]);
  await expect(world.sql`delete from events`).rejects.toThrow('events is append-only');
});
