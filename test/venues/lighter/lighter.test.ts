import { afterEach, describe, expect, it } from 'vitest';
import { generateSecret, publicKeyOf } from '../../../src/venues/lighter/crypto/schnorr.ts';
import { type FakeLighter, startFakeLighter } from '../../fakes/lighter/index.ts';
import { labels, linkIn } from '../../support/person.ts';
import { newWallet, postStep, signAll } from '../../support/wallet.ts';
import { useWorld } from '../../support/world.ts';

const DAY = 86_400_000;
const world = useWorld({ venues: { lighter: startFakeLighter } });
const fake = () => world.venues.lighter as FakeLighter;
afterEach(() => fake().heal());

async function visitor() {
  const [person, wallet] = [world.person(), newWallet()];
  fake().fund(wallet.address);
  const url = linkIn(await person.say('/connect lighter'));
  async function step(name, body) {
    const response = await postStep(world.app.fetch, url, name, body);
    await world.idle();
    return response.text();
  }
  const prepare = (options = {}) => step('prepare', { address: wallet.address, chainId: 1, options });
  return {
    ...person,
    wallet,
    holder: fake().holderOf(wallet.address),
    prepare,
    sign: async (prepared) => step('complete', { signatures: await signAll(wallet, JSON.parse(prepared).sign) }),
    paste: (method, credentials) => step('complete', { method, credentials }),
  };
}

async function trader() {
  const ann = await visitor();
  await ann.sign(await ann.prepare());
  return ann;
}

describe('linking', () => {
  it("takes a free slot, and never one of Lighter's own or one that was taken while the wallet signed", async () => {
    const ann = await visitor();
    const other = { key: 'ab'.repeat(40), nonce: 0 };
    for (let slot = 5; slot < 255; slot++) ann.holder.slots.set(slot, other);
    const prepared = await ann.prepare();
    expect(prepared).toContain('api key index: 0x0000000000000004');

    ann.holder.slots.set(4, other);
    expect(await ann.sign(prepared)).toContain('Another key has taken this place');
    expect(await ann.prepare()).toContain('no free place');

    ann.holder.slots.set(9, { key: '0'.repeat(80), nonce: 33 });
    const again = await ann.prepare();
    fake().failNextWrite({ taken: true, failure: 'reset' });
    expect(await ann.sign(again)).toBe('{"ok":true}');
    expect((await ann.say('/keys')).text).toMatch(
      /Withdraw to your own wallet.*Cannot:.*Send funds to another address/s,
    );
  });

  it("links a sub-account of the wallet, and not a stranger's account", async () => {
    const ann = await visitor();
    const sub = fake().addSubAccount(ann.wallet.address);
    expect(await ann.prepare({ account: '5' })).toContain(`${ann.holder.index}, ${sub.index}`);
    await ann.sign(await ann.prepare({ account: `#${sub.index}` }));
    await ann.confirm('/buy 0.1 ETH');
    expect([sub, ann.holder].map(({ name }) => fake().position(name, 'ETH'))).toEqual(['0.1', '0']);
  });

  it('imports a key as people paste it, and names what is wrong with one that it cannot use', async () => {
    const ann = await visitor();
    const secret = generateSecret();
    const slot = { key: publicKeyOf(secret), nonce: 3, makerOnly: true };
    const paste = (privateKey = secret, account = `${ann.holder.index}`) => ann.paste(1, { account, privateKey });

    expect(await paste('ab'.repeat(32))).toContain("wallet's private key");
    expect(await paste(secret, '1')).toContain('no account 1 on this network');
    expect(await paste()).toContain('has no such key');
    ann.holder.slots.set(2, slot);
    expect(await paste()).toContain("0 to 3 belong to Lighter's own apps");
    ann.holder.slots.set(7, slot).delete(2);
    expect(await paste()).toContain('Key 7 is marked maker-only');

    slot.makerOnly = false;
    const fullWidth = ann.holder.index.toLocaleString('en-u-nu-fullwide');
    expect(await paste(`"0X${secret.toUpperCase()}"\n`, fullWidth)).toBe('{"ok":true}');
    expect((await ann.confirm('/buy ETH $100')).text).toContain('Filled');
    expect(world.logs.join()).not.toContain(secret);
  });

  it('watches with a read-only token, trades nothing, and ends when the token is revoked', async () => {
    const ann = await visitor();
    const token = fake().issueReadOnlyToken(ann.wallet.address, world.clock() + 30 * DAY);
    expect(await ann.paste(2, { token: token.slice(3) })).toContain('starts with ro:');
    expect(await ann.paste(2, { token: `${token}00` })).toContain('does not accept this token');
    expect(await ann.paste(2, { token })).toBe('{"ok":true}');
    expect((await ann.say('/balance')).text).toContain('$10,000');
    expect(labels(await ann.say('/buy ETH $100 on lighter'))).not.toContain('Confirm');

    fake().revokeReadOnlyToken(token);
    await world.sql`update keys set check_at = now() where user_id = ${ann.id}`;
    await world.tick();
    expect(await world.sql`select 1 from keys where user_id = ${ann.id} and status = 'active'`).toHaveLength(0);
  });
});

describe('trading', () => {
  it('sends five orders confirmed at once one after another, and reads the account with a token', async () => {
    const ann = await trader();
    const start = fake().requests.length;
    const cards = [];
    for (let count = 0; count < 5; count++) cards.push(await ann.say('/buy ETH $100'));
    const writes = () =>
      fake()
        .requests.slice(start)
        .filter(({ write }) => write);

    const held = fake().holdNextWrite();
    const pressed = Promise.all(cards.map((card) => ann.press(card, 'Confirm')));
    await held.arrived;
    await expect
      .poll(() => world.sql`select 1 from orders where user_id = ${ann.id} and claimed_at is not null`, {
        timeout: 4000,
      })
      .toHaveLength(5);
    expect(writes()).toHaveLength(1);
    held.release();
    await pressed;

    expect(fake().executed.filter(({ owner }) => owner === ann.holder.name)).toHaveLength(5);
    expect(writes()).toHaveLength(5);
    const anonymous = fake()
      .requests.slice(start)
      .filter(({ headers }) => !headers.authorization);
    expect(anonymous.filter(({ path }) => !path.includes('/orderBook'))).toEqual([]);
  });

  it('cancels an order whose index is above 2^53, and says when a resting order ends', async () => {
    const ann = await trader();
    const card = await ann.say('/buy 1 LTC at 58');
    expect(card.text).toContain(new Date(world.clock() + 28 * DAY).toISOString().slice(0, 10));
    await ann.press(card, 'Confirm');
    expect((await ann.confirm('/cancel all')).text).toContain('Done');
    const cancel = fake().requests.findLast(({ write }) => write);
    const [, index] = /"Index":(\d+)/.exec(decodeURIComponent(cancel.body));
    expect(BigInt(Number(index))).not.toBe(BigInt(index));
  });

  it('keeps an isolated market isolated when it changes leverage', async () => {
    const ann = await trader();
    ann.holder.isolated.add(0);
    expect((await ann.confirm('/leverage ETH 3x')).text).toContain('3x');
    expect(fake().executed.at(-1)).toMatchObject({ type: 'leverage', leverage: 3 });
    expect(ann.holder.isolated.has(0)).toBe(true);
  });

  it('reads through a week without ticks, says when its tokens have run out, and recovers at the next tick', async () => {
    const ann = await trader();
    await ann.confirm('/buy 0.1 ETH');
    await world.skip(8 * DAY);
    expect((await ann.say('/orders')).text).toContain('You have no open order.');

    await world.skip(2 * DAY);
    expect((await ann.say('/orders')).text).toContain('read access to Lighter ran out');
    expect((await ann.say('/balance')).text).toContain('Equity');
    expect((await ann.say('/panic')).text).toMatch(/Left out.*Lighter/);
    // A lost answer spares the test the pauses that follow a queued one.
    fake().failNextWrite({ taken: true, failure: 'reset' });
    expect((await ann.confirm('/close ETH')).text).toContain('Checking');
    expect(fake().position(ann.holder.name, 'ETH')).toBe('0');

    await world.tick();
    await world.skip(60_000);
    await world.tick();
    expect(ann.last().text).toContain('Filled');
  });
});
