import { describe, expect, it } from 'vitest';
import { labels, linkIn } from '../../support/person.ts';
import { completeLink, newWallet } from '../../support/wallet.ts';
import { pageOf, useSera } from '../sera/support.ts';

// The shared suite presses Confirm and expects the bot's key to sign. Here a wallet does, so these stand in for it.
const { world, fake, post, later, trader } = useSera();
const SWAP = '/swap 100 USDC to EURC';
const LIMIT = '/swap 100 USDC to EURC at 0.85';

describe('the key', () => {
  it('is explained once it has been removed at the venue', async () => {
    const ann = await trader();
    const [{ signer }] = await world.sql`select signer from keys where owner = ${ann.owner}`;
    fake().revoke(signer);
    expect((await ann.say(SWAP)).text).toContain('revoked or has expired');
  });

  it('says that it cannot trade, stays out of chat and logs, and revokes itself', async () => {
    const ann = await trader();
    const [bearer] = [...fake().state.keys].find(([, owner]) => owner === ann.owner);
    expect((await ann.say('/keys')).text).toContain('the bot holds no key to them');
    const card = await ann.say(SWAP);
    const signatures = await ann.signatures(card);

    const url = linkIn(await ann.say('/disconnect sera'));
    expect((await post(card, 'complete', { signatures })).status).toBe(410);
    expect((await completeLink(world.app.fetch, url, newWallet())).status).toBe(400);
    expect((await completeLink(world.app.fetch, url, ann.wallet)).status).toBe(200);
    expect(fake().state.keys.has(bearer)).toBe(false);
    const stored = await world.sql`select * from keys`;
    expect(JSON.stringify([world.logs, ann.client.seen(), stored])).not.toContain(bearer.split(':')[1]);
    expect(ann.executed()).toEqual([]);
  });
});

describe('a swap', () => {
  it('from the wallet takes a permit too, and counts against limits in dollars', async () => {
    const ann = await trader();
    fake().give(ann.owner, '2000000', 'JPYC', 'wallet');
    expect((await ann.say('/swap 900k JPYC to EURC')).text).toContain('worth $6,000.00');
    const card = await ann.say('/swap 150,000 jpy for eurc');
    expect(card.text.match(/\$[\d,.]+/g)).toEqual(['$1,000.00']);
    expect(await ann.signatures(card)).toHaveLength(2);
    await ann.sign(card);
    expect(ann.last().text).toMatch(/^[^$]*Filled[^$]*$/);
    expect(await ann.spent()).toBe(1000);
  });

  it("takes only the owner's signature of this very card, and only while the card is open", async () => {
    const ann = await trader();
    const [card, other] = [await ann.say(SWAP), await ann.say(SWAP)];
    expect((await post(card, 'prepare', { address: newWallet().address })).error).toContain(ann.owner);
    for (const signatures of [await ann.signatures(card, newWallet()), await ann.signatures(other), [], ['no']]) {
      expect((await post(card, 'complete', { signatures })).status).toBe(400);
    }
    const [first, second] = [await ann.signatures(card), await ann.signatures(other)];
    await ann.press(card, 'Cancel');
    expect((await post(card, 'complete', { signatures: first })).error).toContain('cancelled');
    await world.skip(61_000);
    expect((await post(other, 'complete', { signatures: second })).error).toContain('expired');
    expect(ann.executed()).toEqual([]);
  });

  it('is held to the daily limit when it is signed', async () => {
    const ann = await trader();
    await world.sql`update keys set max_day = 150 where owner = ${ann.owner}`;
    const [first, second] = [await ann.say(SWAP), await ann.say(SWAP)];
    await ann.sign(first);
    expect((await ann.sign(second)).error).toContain('Only $50.00 is left');
    expect(ann.executed()).toHaveLength(1);
  });

  it('is not offered on a quote that strays from what was asked', async () => {
    const ann = await trader();
    const stranger = newWallet().address;
    fake().give(ann.owner, '100', 'EURC', 'wallet');
    for (const [said, alter] of [
      ['(recipient)', ({ route_params }) => Object.assign(route_params, { recipient: stranger })],
      ['(maxInputAmount)', ({ route_params }) => Object.assign(route_params, { maxInputAmount: '100000001' })],
      ['(permit.spender)', ({ permit }) => Object.assign(permit.eip712.message, { spender: stranger })],
      ['below the reference rate', ({ route_params }) => Object.assign(route_params, { minOutputAmount: '1' })],
    ]) {
      fake().state.knobs.alter = alter;
      const answer = await ann.say('/swap 100 EURC to USDC');
      expect([answer.text, labels(answer)]).toEqual([expect.stringContaining(said), []]);
    }
  });

  it('names what stands in its way', async () => {
    const ann = await trader();
    for (const [line, said] of [
      ['/swap', 'How much of which token'],
      ['/swap 100 USD to EUR', 'USDC, USDT'],
      ['/swap 5 USDC to EURC', '8.8 USDC'],
      ['/swap 100 EURC to USDC', 'you have 0'],
      ['/swap 100 USDC to IDRT', 'Nobody on Sera'],
      ['/swap 100 USDC to EURC at 0.7', 'what you receive for each one paid'],
      ['/swap $100 EURC', 'could not be read'],
      ['/buy EURC $100', '/swap 100 USDC to EURC'],
    ]) {
      expect((await ann.say(line)).text, line).toContain(said);
    }
    fake().state.health.status = 'degraded';
    expect((await ann.say(SWAP)).text).toContain('cannot settle');
  });

  it.each(['zh', 'ja', 'ko'])('has a whole card, page and receipt in %s', async (language) => {
    const ann = await trader();
    await ann.say(`/lang ${language}`);
    const card = await ann.say(SWAP);
    const page = await (await world.get(new URL(pageOf(card)).pathname)).text();
    await ann.sign(card);
    for (const text of [card.text, page.replace(/<(script|style)[\s\S]*?<\/\1>|<form [^>]*>/g, ''), ann.last().text]) {
      expect(text).toContain('79.84 EURC');
      expect(text).not.toMatch(/{{|undefined|\b(fx|sign)\.\w|at least/);
    }
  });

  it('that cannot reach the venue says that it was never sent', async () => {
    const ann = await trader();
    const card = await ann.say(SWAP);
    await fake().setDown('refuse');
    await ann.sign(card);
    expect(ann.last().text).toContain('never sent');
  });

  it('that is refused says so, and gives its value back to the limit', async () => {
    const ann = await trader();
    fake().answerNextWrite({ status: 410, json: { detail: 'Quote gone' } });
    expect((await ann.trade(SWAP)).text).toMatch(/Not placed[\s\S]*quote/);
    expect(await ann.spent()).toBe(0);
  });

  it('whose answer is lost is checked until it has settled, and trades once', async () => {
    const ann = await trader();
    fake().state.knobs.settles = false;
    fake().failNextWrite({ taken: true, failure: 'reset' });
    expect((await ann.trade(SWAP)).text).toContain('Checking');
    await later(15);
    expect(ann.last().text).toContain('Checking');
    fake().state.orders.at(-1).status = 'settled';
    await later(15);
    expect(ann.last().text).toContain('Filled');
    expect(ann.executed()).toHaveLength(1);
  });

  it('that never arrived is not placed once its signature has lapsed', async () => {
    const ann = await trader();
    fake().failNextWrite({ taken: false, failure: '502' });
    await ann.trade(SWAP);
    await later(120);
    expect(ann.last().text).toContain('Checking');
    await later(330);
    expect(ann.last().text).toContain('Not placed');
    expect(ann.executed()).toEqual([]);
  });
});

describe('a limit order', () => {
  it('rests, and is cancelled by a signature once the cooldown is over', async () => {
    const ann = await trader();
    const card = await ann.say(LIMIT);
    expect(card.text).toContain('cannot be cancelled in its first 5 minutes');
    await ann.sign(card);
    expect(ann.last().text).toContain('Order placed');
    expect(ann.executed()).toMatchObject([{ market: 'EURC/USDC', side: 'buy', size: '85', price: '1.17647' }]);

    expect((await ann.say('/cancel EURC')).text).toMatch(/first 5 minutes.*Try again in \d+ s/);
    await world.skip(301_000);
    await ann.sign(await ann.press(await ann.say('/orders'), 'Cancel #1'));
    expect(ann.last().text).toContain('Done');
    expect(ann.executed('cancel')).toHaveLength(1);
  });

  it('on a pair without dollars names the pair, and its fill is told', async () => {
    const ann = await trader();
    fake().give(ann.owner, '100', 'EURC');
    await ann.trade('/swap 100 EURC to JPYC at 195');
    expect(await ann.spent()).toBe(125);
    expect((await ann.say('/orders')).text).toContain('Sell 100 EURC/JPYC at 195');
    await later(30);
    fake().setRate('JPY', '160');
    for (const seconds of [30, 30]) await later(seconds);
    expect(ann.last().text).toContain('sold 100 EURC/JPYC at 195');
    expect(ann.last().text).toMatch(/Fee\W+19.5 JPYC/);
  });

  it('that can trade at once is filled', async () => {
    const ann = await trader();
    expect((await ann.trade('/swap 100 USDC to EURC at 0.8')).text).toContain('Filled · bought 80 EURC/USDC at 1.25');
  });

  it('that was dropped on the way is sent again as the same bytes', async () => {
    const ann = await trader();
    fake().failNextWrite({ taken: false, failure: '502' });
    expect((await ann.trade(LIMIT)).text).toContain('Checking');
    await later(15);
    expect(ann.last().text).toContain('Order placed');
    const [{ payload }] = await world.sql`
      select payload from legs join keys on keys.id = key_id where owner = ${ann.owner}`;
    const sent = fake().requests.filter(({ write, body }) => write && body.includes(ann.owner));
    expect(sent.map(({ body }) => body)).toEqual(Array(2).fill(JSON.parse(payload).body));
    expect(ann.executed()).toHaveLength(1);
  });
});

describe('cancel-all', () => {
  it('lets /panic cancel with one press, beside another venue, and say what stays open', async () => {
    const ann = await trader();
    await world.connect(ann);
    await ann.confirm('/buy BTC $100');
    await ann.trade(LIMIT);
    await ann.trade(LIMIT);
    await world.skip(301_000);
    await ann.trade(LIMIT);

    const card = await ann.say('/panic');
    expect(card.text).toMatch(/cannot sell or move[\s\S]*stays open/);
    expect((await ann.press(card, 'Confirm')).text).toMatch(/Only partly done[\s\S]*Filled[\s\S]*stays open/);
    expect(ann.executed('cancel')).toHaveLength(2);
  });

  it('is used for all the orders, and never for some', async () => {
    const ann = await trader();
    for (const line of [LIMIT, LIMIT, '/swap 100 USDC to JPYC at 160']) await ann.trade(line);
    await world.skip(301_000);
    expect(await ann.signatures(await ann.say('/cancel EURC'))).toHaveLength(2);
    expect((await ann.confirm('/cancel all')).text).toContain('Done');
    expect(ann.executed('cancel')).toHaveLength(3);
  });
});
