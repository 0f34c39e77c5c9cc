import { describe, expect, it } from 'vitest';
import { newGroup } from '../groups/support.ts';
import { labels } from '../support/person.ts';
import { PLATFORMS } from '../support/world.ts';
import { useDerive } from '../venues/derive/desk.ts';

const { world, fake, option, trader } = useDerive();
const spent = async ({ id }) => Number((await world.sql`select spent from keys where user_id = ${id}`)[0].spent);

describe('/options', () => {
  it.each(PLATFORMS)('leads by buttons from a coin to a filled order, on %s', async (platform) => {
    const ann = await trader({ platform });
    const expiries = await ann.press(await ann.say('/options'), 'ETH');
    const chain = await ann.press(expiries, labels(expiries)[0]);
    expect(chain.text).toContain('Call 70 · IV 61.3% · delta 0.52');
    expect(labels(chain)).toEqual([
      '3,200',
      '3,300',
      '3,400',
      '3,500',
      '3,600',
      '3,700',
      'Lower',
      'Higher',
      'Expiries',
    ]);
    const higher = await ann.press(chain, 'Higher');
    const sizes = await ann.press(await ann.press(higher, '3,800'), 'Buy call');
    const card = await ann.press(sizes, '1');

    expect(card.text).toMatch(/Premium\W+you pay \$70\.00/);
    // The fee is on the coin's price: 0.03% of 3,500, and 50 cents. The worst price is 70.3.
    expect(card.text).toMatch(/Fee\W+about \$1\.55/);
    expect(card.text).toMatch(/Break-even\W+ETH at 3,871\.85/);
    expect(card.text).toMatch(/Greatest loss\W+71\.85/);
    expect((await ann.press(card, 'Confirm')).text).toContain('Filled');
    expect(ann.executed()).toMatchObject([{ market: option('3800-C'), side: 'buy', size: '1', price: '70.3' }]);
  });

  it('says that a sold call has no greatest loss, and counts it as the coins that it is on', async () => {
    const ann = await trader();
    expect((await ann.say(`/sell 2 ${option('3500-C')}`)).text).toContain('counts as $7,139.20');
    const card = await ann.say(`/sell 1 ${option('3500-C')}`);
    expect(card.text).toMatch(/Greatest loss\W+UNLIMITED/);
    expect(card.text).toContain('There is no limit to what this can lose');
    await ann.press(card, 'Confirm');
    expect(await spent(ann)).toBe(3569.6);

    const close = await ann.say(`/close ${option('3500-C')}`);
    expect(close.text).not.toContain('Greatest loss');
    await ann.press(close, 'Confirm');
    expect([fake().position(ann.owner, option('3500-C')), await spent(ann)]).toEqual(['0', 3569.6]);

    const put = await ann.say(`/sell 1 ${option('3000-P')}`);
    expect(put.text).toMatch(/Greatest loss\W+2,931\.95/);
    expect(put.text).not.toContain('you gain if the price falls');
  });

  it('takes an expiry and a strike as typed, and names what it cannot find', async () => {
    const ann = world.person();
    const day = option('0_5-P', 'XRP').split('-')[1];
    expect(labels(await ann.say('/options eth'))).toEqual(['Derive']);
    expect((await ann.say(`/options ｘｒｐ ${day} 0.50 on derive`)).text).toContain(`XRP-${day}-0.5-P`);
    expect((await ann.say('/options SOL on derive')).text).toContain('There are on BTC, ETH, XRP');
    expect((await ann.say('/options ethereum 2020/1/5 on derive')).text).toContain(
      'No ETH option expires on 2020-01-05',
    );
  });
});

describe('/rfq', () => {
  const spread = () => `/rfq buy 10 ${option('3500-C')}, sell 10 ${option('3600-C')}`;
  const prices = (long, short) => ({ [option('3500-C')]: long, [option('3600-C')]: short });

  /** A request that is open already, which spares the wait for makers. */
  function openRequest({ first }) {
    const legs = Object.entries(prices('buy', 'sell')).map(([instrument_name, direction]) => ({
      instrument_name,
      direction,
      amount: '10',
    }));
    const request = {
      subaccount_id: first.id,
      legs,
      rfq_id: crypto.randomUUID(),
      valid_until: world.clock() + 600_000,
      quotes: [],
    };
    fake().state.rfqs.push(request);
    return request;
  }

  it('asks once, waits, and takes the cheapest quote for exactly the legs asked', async () => {
    const ann = await trader();
    const waiting = await ann.press(await ann.say(spread()), 'Check again');
    expect(waiting.text).toContain('No quote yet');
    expect(fake().state.rfqs.filter(({ subaccount_id }) => subaccount_id === ann.first.id)).toHaveLength(1);

    fake().quote(prices('75', '40'));
    fake().quote(prices('72', '42'));
    fake().quote(prices('60', '59'), { direction: 'buy' });
    fake().quote(prices('60', '59'), { amount: '5' });
    const card = await ann.press(waiting, 'Check again');
    expect(card.text).toMatch(/Total\W+you pay \$300\.00/);
    expect(card.text).toMatch(/Break-even\W+ETH at 3,530\.15/);
    expect(card.text).toMatch(/Greatest loss\W+301\.50/);

    await Promise.all([ann.press(card, 'Confirm'), ann.press(card, 'Confirm')]);
    expect(ann.last().text).toContain('Filled');
    expect(ann.executed().map(({ side, size, price }) => [side, size, price])).toEqual([
      ['buy', '10', '72'],
      ['sell', '10', '42'],
    ]);
    expect(await spent(ann)).toBe(300);
    expect((await ann.say('/history')).text).toContain(`Buy 10 ${option('3500-C')} at 72 + Sell 10`);
  });

  it("holds each leg to a group's list of markets", async () => {
    const { admin } = newGroup(world);
    const ann = await trader({ userId: admin.userId });
    openRequest(ann);
    fake().quote(prices('72', '42'));
    await admin.say('/group markets BTC');
    expect((await admin.say(spread())).text).toContain('cannot be traded from this group');
    await admin.say('/group markets ETH');
    expect(labels(await admin.say(spread()))).toContain('Confirm');
  });

  it('finds a trade whose answer was lost', async () => {
    const ann = await trader();
    openRequest(ann);
    fake().quote(prices('72', '42'));
    const card = await ann.say(spread());
    fake().failNextWrite({ taken: true, failure: 'reset' });
    expect((await ann.press(card, 'Confirm')).text).toContain('Filled');
    expect(ann.executed()).toHaveLength(2);
  });

  it('offers no quote that is far off, explains one that has gone, and asks nothing beyond the limits', async () => {
    const ann = await trader();
    const request = openRequest(ann);
    fake().quote(prices('470', '42'));
    expect((await ann.say(spread())).text).toContain('worse than mark prices');
    fake().quote(prices('72', '42'));
    const card = await ann.say(spread());
    request.quotes.length = 0;
    expect((await ann.press(card, 'Confirm')).text).toContain('quote was no longer open');
    expect(await spent(ann)).toBe(0);

    for (const [legs, answer] of [
      [`sell 10 ${option('3500-C')}`, 'your limit is $5,000.00'],
      ['1 ETH', 'has no side'],
      ['buy $100 ETH', 'not dollars'],
      ['buy 0.1 ETH sell 0.2 eth', 'ETH is in two legs'],
      ['buy 0.1 ETH sell 1 SOL', 'None of your Derive subaccounts can trade ETH + SOL'],
    ]) {
      expect((await ann.say(`/rfq ${legs}`)).text).toContain(answer);
    }
    expect(fake().state.rfqs.at(-1)).toBe(request);
    expect(ann.executed()).toEqual([]);
  });
});

describe('/transfer', () => {
  const moved = ({ first }) => fake().state.transfers.filter((each) => each.from_subaccount_id === first.id);

  it('needs the box to have been ticked', async () => {
    const ann = await trader();
    expect((await ann.say('/transfer')).text).toContain('tick the box');
  });

  it("moves funds once, and only between the user's own subaccounts", async () => {
    const [ann, bob] = [await trader({ transfers: true }), await trader()];
    expect(ann.key.scopes).toEqual(['trade:all', 'transfer:existing_subaccount']);
    expect((await ann.say('/keys')).text).toMatch(/Can:[\s\S]*Move funds between your own[\s\S]*Cannot:/);
    const [from, to] = [ann.first.id, fake().openSubaccount(ann.owner, 3, '0')];

    for (const [text, answer] of [
      [`$5 from ${from} to ${bob.first.id}`, 'is not one of your subaccounts'],
      [`$5 from ${from} to ${bob.owner}`, 'numbers of your own subaccounts'],
      [`$5 from ${from} to ${from}`, 'two different subaccounts'],
      [`10,000.01 from ${from} to ${to}`, 'Only $10,000.00 is free'],
      [`1 ETH from ${from} to ${to}`, 'Give dollars'],
    ]) {
      expect((await ann.say(`/transfer ${text}`)).text).toContain(answer);
    }

    const amounts = await ann.press(await ann.press(await ann.say('/transfer'), `#${from}`), `#${to}`);
    const card = await ann.press(amounts, '25%');
    expect(card.text).toContain(`Move 2,500 USDC from subaccount #${from} to #${to}`);
    await Promise.all([ann.press(card, 'Confirm'), ann.press(card, 'Confirm')]);
    expect(ann.last().text).toMatch(/^\W*Done/);
    expect(moved(ann)).toMatchObject([{ to_subaccount_id: Number(to), amount: '2500' }]);
  });

  it('keeps checking a transfer whose answer was lost, and starts no other meanwhile', async () => {
    const ann = await trader({ transfers: true });
    const line = `/transfer 100 USDC from #${ann.first.id} to #${fake().openSubaccount(ann.owner, 3, '0')}`;
    const card = await ann.say(line);
    fake().failNextWrite({ taken: true, failure: '502' });
    fake().hideLookUps(1000);
    expect((await ann.press(card, 'Confirm')).text).toContain('Checking');
    expect((await ann.say(line)).text).toContain('still being checked');

    fake().hideLookUps(0);
    await world.skip(11_000);
    await world.tick();
    expect(ann.client.seen().some(({ text }) => /^\W*Done/.test(text))).toBe(true);
    expect(moved(ann)).toHaveLength(1);
  });

  it("is not signed for a stored card whose destination is not the owner's", async () => {
    const [ann, bob] = [await trader({ transfers: true }), await trader()];
    const card = await ann.say(`/transfer $5 from ${ann.first.id} to ${fake().openSubaccount(ann.owner, 3, '0')}`);
    await world.sql`update legs set action = action || jsonb_build_object('to', ${String(bob.first.id)}::text) where payload is null`;
    const before = fake().requests.length;
    expect((await ann.press(card, 'Confirm')).text).toContain("only between its owner's subaccounts");
    expect(
      fake()
        .requests.slice(before)
        .filter(({ write }) => write),
    ).toEqual([]);
  });
});
