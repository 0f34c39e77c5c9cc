import { describe, expect, it } from 'vitest';
import { activeKeys, paperKey, signerOf } from '../../src/keys/keys.ts';
import { rotateKeys } from '../../src/keys/rotate.ts';
import { createVault } from '../../src/keys/vault.ts';
import { DAY, HOUR, MINUTE } from '../../src/lib/time.ts';
import { EXAMPLE_CHAIN, verdicts, withExampleVenue } from '../support/example-venue.ts';
import { labels, linkIn } from '../support/person.ts';
import { completeLink, newWallet, postStep, signAll } from '../support/wallet.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld(withExampleVenue());
const keyOf = async (who) => (await world.sql`select * from keys where user_id = ${who.id} order by created_at`)[0];
const atVenue = (key) => world.hyperliquid.state.agents.has(key.signer);
const count = (who, words) => who.client.seen().filter(({ text }) => text.includes(words)).length;

async function tickAfter(time) {
  await world.skip(time);
  expect(await world.tick()).toEqual([]);
}

describe('disconnecting', () => {
  it('stops a card that was already open, and can be revoked later from /keys', async () => {
    const ann = await world.trader();
    const card = await ann.say('/buy BTC $100');
    expect((await ann.say('/disconnect')).text).toContain('Disconnected from Hyperliquid · TESTNET');
    await ann.press(card, 'Confirm');
    expect(ann.executed()).toEqual([]);

    await tickAfter(HOUR);
    const list = await ann.say('/keys');
    const url = linkIn(
      await ann.press(
        list,
        labels(list).find((label) => label.startsWith('Revoke')),
      ),
    );
    expect(await (await world.get(new URL(url).pathname)).text()).toContain('Revoke your Hyperliquid key');
    expect((await completeLink(world.app.fetch, url, newWallet())).status).toBe(400);
    expect((await completeLink(world.app.fetch, url, ann.wallet)).status).toBe(200);
    await world.tick();
    expect(ann.last().text).toContain('Key revoked');
    expect(await keyOf(ann)).toMatchObject({ status: 'erased', sealed_secret: null });
    expect(atVenue(await keyOf(ann))).toBe(false);
  });

  it('erases a skipped key only after its order has settled', async () => {
    const ann = await world.trader();
    world.hyperliquid.failNextWrite({ taken: true, failure: '502' });
    world.hyperliquid.hideLookUps(100);
    await ann.confirm('/buy BTC $100');
    expect((await ann.press(await ann.say('/disconnect'), 'Skip and erase')).text).toContain('will be erased once');
    await world.tick();
    expect((await keyOf(ann)).status).toBe('disabled');

    await world.hyperliquid.heal();
    await tickAfter(MINUTE);
    await tickAfter(MINUTE);
    expect(count(ann, 'Filled')).toBe(1);
    expect(await keyOf(ann)).toMatchObject({ status: 'erased', sealed_secret: null });
    expect((await ann.say('/keys')).text).toContain('You have no keys');
  });

  it("does not let an old key's revocation or button end its successor", async () => {
    const ann = await world.trader();
    const offer = await ann.say('/disconnect hyperliquid');
    const prepared = await postStep(world.app.fetch, linkIn(offer), 'prepare', {
      address: ann.wallet.address,
      chainId: 1,
    });
    const signatures = await signAll(ann.wallet, (await prepared.json()).sign);
    await world.connect(ann, 'hyperliquid', ann.wallet);
    await postStep(world.app.fetch, linkIn(offer), 'complete', { signatures });
    await ann.press(offer, 'Skip and erase');
    expect((await ann.confirm('/buy BTC $100')).text).toContain('Filled');
  });

  it('asks which venue, and sends the user to a site that has no signed revocation', async () => {
    const ann = await world.trader();
    await world.connect(ann, 'example', newWallet(), { chainId: EXAMPLE_CHAIN });
    expect(labels(await ann.press(await ann.say('/disconnect'), 'Example'))).toEqual([
      'Open Example',
      'Skip and erase',
    ]);
    expect((await keyOf(ann)).status).toBe('active');
  });
});

describe('the daily check', () => {
  it('leaves a key alone while the venue is down, and reports once that it was revoked', async () => {
    const ann = await world.trader();
    world.hyperliquid.revoke((await keyOf(ann)).signer);
    await world.hyperliquid.setDown('502');
    await tickAfter(DAY);
    expect((await keyOf(ann)).status).toBe('active');
    await world.hyperliquid.heal();
    await tickAfter(HOUR);
    await tickAfter(DAY);
    expect(count(ann, 'no longer accepts your key')).toBe(1);
    expect((await keyOf(ann)).status).toBe('erased');
  });

  it('stores a fresh read credential, and disables a key that became unsafe', async () => {
    const who = world.person();
    const owner = (await world.connect(who, 'example', newWallet(), { chainId: EXAMPLE_CHAIN })).address.toLowerCase();
    verdicts.set(owner, { status: 'active', readSecret: 'fresh' });
    await tickAfter(DAY);
    const { services } = await world.app.core();
    expect(signerOf(services.vault, (await activeKeys(services, who.id))[0]).readSecret).toBe('fresh');

    verdicts.set(owner, { status: 'unsafe' });
    await tickAfter(DAY);
    expect(who.last().text).toContain('gained a permission');
    expect(await keyOf(who)).toMatchObject({ status: 'disabled', released_at: null });
  });
});

it('warns a week and a day before expiry, once each, and then ends the key', async () => {
  const ann = await world.trader();
  const warnings = [];
  for (const time of [82 * DAY, DAY + HOUR, DAY, 5 * DAY, HOUR]) {
    await tickAfter(time);
    warnings.push(count(ann, 'expires soon'));
  }
  expect(warnings).toEqual([0, 1, 1, 2, 2]);
  expect((await ann.press(ann.last(), 'Renew')).text).toContain('You already have a key');
  await tickAfter(2 * DAY);
  expect(ann.last().text).toContain('has expired');
  expect(await world.sql`select from links`).toHaveLength(0);
});

it('makes one paper key from many first uses at once', async () => {
  const who = world.person();
  await who.say('/keys');
  const { services } = await world.app.core();
  const keys = await Promise.all(Array.from({ length: 8 }, () => paperKey(services, who.id)));
  expect(new Set(keys.map(({ id }) => id)).size).toBe(1);
});

it('seals keys and drafts again under a new key, and counts what it cannot open', async () => {
  const [ann, bob] = [await world.trader(), await world.trader()];
  const url = linkIn(await ann.say('/connect hyperliquid'));
  await postStep(world.app.fetch, url, 'prepare', { address: ann.wallet.address, chainId: 1 });
  await world.sql`update keys set sealed_secret = 'v1.00000000.lost' where user_id = ${bob.id}`;
  const { services } = await world.app.core();
  const secretUnder = async (vault) => signerOf(vault, (await activeKeys(services, ann.id))[0]).secret;
  const secret = await secretUnder(services.vault);

  const rotating = { db: services.db, vault: createVault(['22'.repeat(32), world.env.ENCRYPTION_KEY]) };
  const reports = [];
  const first = await rotateKeys(rotating, (progress) => reports.push(progress));
  expect(first).toMatchObject({ resealed: first.total - 1, unreadable: 1 });
  expect(reports.at(-1)).toEqual(first);
  expect(await rotateKeys(rotating)).toEqual({ total: 1, resealed: 0, unreadable: 1 });
  expect(await secretUnder(createVault(['22'.repeat(32)]))).toBe(secret);
  expect(await world.sql`select from links where sealed_draft like ${`${rotating.vault.prefix}%`}`).toHaveLength(1);
});
