import { expect, it } from 'vitest';
import { labels, linkIn } from '../../support/person.ts';
import { completeLink, newWallet } from '../../support/wallet.ts';
import { SEPOLIA, useDerive } from './desk.ts';

const { world, fake, trader } = useDerive();
const day = (seconds) => new Date(seconds * 1000).toISOString().slice(0, 10);

it('asks for trading alone, and stops using a key that gains a scope', async () => {
  const ann = await trader();
  expect(ann.key.scopes).toEqual(['trade:all']);
  expect((await ann.say('/keys')).text).toMatch(/Cannot:[\s\S]*Move funds between your own subaccounts/);

  ann.key.scopes.push('transfer:existing_subaccount');
  await world.sql`update keys set check_at = now() - interval '1 hour' where user_id = ${ann.id}`;
  await world.tick();
  expect((await ann.say('/buy ETH $100 on derive')).text).toContain('no key for Derive');
});

it('tells a wallet without an account to deposit first', async () => {
  const url = linkIn(await world.person().say('/connect derive'));
  const response = await completeLink(world.app.fetch, url, newWallet(), { chainId: SEPOLIA });
  expect(await response.text()).toContain('Deposit first');
});

it('trades, cancels and closes each instrument in a subaccount of its own universe', async () => {
  const ann = await trader();
  expect((await ann.say('/buy SOL $300')).text).toContain('None of your Derive subaccounts can trade SOL');

  fake().openSubaccount(ann.owner, 0, '90000');
  const alts = fake().openSubaccount(ann.owner, 3, '2000');
  await ann.confirm('/buy SOL $300 sl 10%');
  await ann.confirm('/buy 1 ETH');
  expect([fake().position(alts, 'SOL'), fake().position(ann.owner, 'ETH')]).toEqual(['2', '1']);

  // A richer subaccount does not draw a trade away from the position that it adds to.
  fake().openSubaccount(ann.owner, 1, '50000');
  await ann.confirm('/buy 1 ETH');
  expect(fake().position(ann.owner, 'ETH')).toBe('2');

  expect((await ann.confirm('/panic')).text).toMatch(/^\W*Done/);
  expect([fake().position(alts, 'SOL'), fake().position(ann.owner, 'ETH')]).toEqual(['0', '0']);
});

it('counts a spot coin as a balance, and not in equity as well', async () => {
  const ann = await trader();
  await ann.confirm('/buy 1 ETH spot');
  expect((await ann.say('/balance derive')).text).toMatch(/Equity \$6,498\.95[\s\S]*1 ETH/);
});

it('says when an order or stop lapses, and signs it until then', async () => {
  const ann = await trader();
  const entry = await ann.say('/buy 1 ETH');
  expect(entry.text).toContain('only its best bid and ask');
  expect(entry.text).not.toContain('drops a resting order');
  await ann.press(entry, 'Confirm');

  for (const line of ['/buy 1 ETH at 3400', '/sl ETH 3300']) {
    const card = await ann.say(line);
    await ann.press(card, 'Confirm');
    const { expiry } = ann.first.account.orders.at(-1).extra;
    expect(expiry).toBe(ann.key.expiry - 60);
    expect(card.text).toContain(`drops a resting order or stop on ${day(expiry)}`);
  }

  const refusal = await ann.say('/close ETH at 3600');
  expect(refusal.text).toContain('Derive takes a reduce-only order only if it trades at once');
  expect(refusal.text).toContain('/sell 1 ETH at 3600 on derive');
  expect(labels(refusal)).toEqual([]);
});

it('keeps a key that the venue still lists when a call says that it is unknown', async () => {
  const ann = await trader();
  const card = await ann.say('/buy ETH $100');
  fake().answerNextWrite({ json: { error: { code: '14026', message: 'Session key not found' } } });
  expect((await ann.press(card, 'Confirm')).text).toContain('The venue refused');
  expect((await ann.confirm('/buy ETH $100')).text).toContain('Filled');

  const { headers } = fake().requests.findLast(({ write }) => write);
  const stored = JSON.stringify([await world.sql`select payload from legs`, world.logs]);
  expect(stored).not.toContain(headers['x-derivesignature']);
});

const LIMITED = { json: { error: { code: -32000, message: 'Rate limit exceeded', data: 'Retry after 4000 ms' } } };

async function later(seconds) {
  await world.skip(seconds * 1000);
  await world.tick();
}

it('finishes a panic that met the rate limit: the close first, and its stop only after that', async () => {
  const ann = await trader();
  await ann.confirm('/buy 1 ETH sl 3000');
  await ann.confirm('/buy 1 ETH at 3400');
  const [card, before] = [await ann.say('/panic'), ann.executed().length];
  const done = () =>
    ann
      .executed()
      .slice(before)
      .map(({ type }) => type);
  for (let count = 0; count < 3; count++) fake().answerNextWrite(LIMITED);
  await ann.press(card, 'Confirm');
  await later(3);
  expect(done()).toEqual([]);

  await later(3);
  await later(3);
  expect(done()).toEqual(['order', 'cancel']);
  expect(fake().requests.findLast(({ write }) => write).path).toContain('cancel_trigger_order');
  expect(fake().position(ann.owner, 'ETH')).toBe('0');
  expect(ann.last().text).toMatch(/^\W*Done/);
  expect(ann.last().text).not.toContain('too many requests');
});

it('tries a rate-limited close again within five minutes only, and an entry never', async () => {
  const ann = await trader();
  await ann.confirm('/buy 1 ETH');
  fake().answerNextWrite(LIMITED);
  expect((await ann.confirm('/buy 1 ETH')).text).toContain('too many requests');

  for (const [seconds, receipt, position] of [
    [301, 'Not placed', '1'],
    [3, 'Filled', '0'],
  ]) {
    fake().answerNextWrite(LIMITED);
    await ann.confirm('/close ETH');
    await later(seconds);
    expect([ann.last().text, fake().position(ann.owner, 'ETH')]).toEqual([expect.stringContaining(receipt), position]);
  }
});

it('sends only one of two like transfers whose cards were both made first', async () => {
  const ann = await trader({ transfers: true });
  const line = `/transfer $5 from ${ann.first.id} to ${fake().openSubaccount(ann.owner, 3, '0')}`;
  const moved = () => fake().state.transfers.filter((each) => each.from_subaccount_id === ann.first.id);
  const cards = [await ann.say(line), await ann.say(line)];
  await Promise.all(cards.map((card) => ann.press(card, 'Confirm')));
  expect(moved()).toHaveLength(1);

  await world.skip(1000);
  const twins = [await ann.say(line), await ann.say(line)];
  // As if both had been made in the same instant.
  await world.sql`update orders set state = 'quoted' where user_id = ${ann.id} and state = 'expired'`;
  for (const card of twins) await ann.press(card, 'Confirm');
  expect(moved()).toHaveLength(2);
  expect(ann.last().text).toContain('never sent');
});

it("gives the old key's date for a stop that was placed after a renewal", async () => {
  const ann = await trader();
  await ann.confirm('/buy 1 ETH at 3400 sl 3000');
  await world.skip(2 * 86_400_000);
  await world.connect(ann, 'derive', ann.wallet, { chainId: SEPOLIA });
  fake().setPrice('ETH', 3390);
  await later(16);
  const receipt = ann.client.seen().findLast(({ text }) => text.includes('Filled'));
  expect(receipt.text).toContain(`drops a resting order or stop on ${day(ann.key.expiry - 60)}`);
});
