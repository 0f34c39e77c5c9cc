import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts';
import { describe, expect, it } from 'vitest';
import { MINUTE } from '../../src/lib/time.ts';
import { EXAMPLE_CHAIN, METHOD, withExampleVenue } from '../support/example-venue.ts';
import { labels, linkIn } from '../support/person.ts';
import { completeLink, newWallet, postStep, signAll } from '../support/wallet.ts';
import { PLATFORMS, useWorld } from '../support/world.ts';

const world = useWorld(withExampleVenue());
const keysOf = (who) =>
  world.sql`select * from keys where user_id = ${who.id} and venue <> 'paper' order by created_at`;

async function begin(venue = 'hyperliquid', who = world.person()) {
  const wallet = newWallet();
  world.venues[venue].fund(wallet.address);
  const url = linkIn(await who.say(`/connect ${venue}`));
  async function post(step, body) {
    const response = await postStep(world.app.fetch, url, step, body);
    await world.idle();
    return { status: response.status, ...(await response.json()) };
  }
  const prompts = async () => (await post('prepare', { address: wallet.address, chainId: 1 })).sign;
  const page = () => world.get(new URL(url).pathname);
  return { who, wallet, url, post, prompts, page, signatures: async () => signAll(wallet, await prompts()) };
}

describe('signing', () => {
  it.each(PLATFORMS)('goes from /connect to a key that trades, on %s', async (platform) => {
    const who = world.person(platform);
    const offer = await who.press(await who.say('/connect'), 'Hyperliquid');
    expect(offer.text).toContain('Connect Hyperliquid · TESTNET');
    const wallet = newWallet();
    world.hyperliquid.fund(wallet.address);
    expect((await completeLink(world.app.fetch, linkIn(offer), wallet)).status).toBe(200);
    await world.idle();
    expect(who.last().text).toContain('$5,000.00 an order, $25,000.00 a day, 20x');
    expect(labels(who.last())).toEqual(['Buy']);

    expect((await who.confirm('/buy BTC $100')).text).toContain('Filled');
    const [key] = await keysOf(who);
    expect(world.hyperliquid.executed.at(-1)).toMatchObject({
      owner: wallet.address.toLowerCase(),
      signer: key.signer,
    });
    expect((await who.say('/keys')).text).toContain('Cannot: Withdraw');
  });

  it('keeps neither the token nor the new key in the clear', async () => {
    const { who, url, post, signatures } = await begin();
    const signed = await signatures();
    const [link] = await world.sql`select * from links where user_id = ${who.id}`;
    expect(link.sealed_draft).toMatch(/^v1\./);
    await post('complete', { signatures: signed });
    const kept = JSON.stringify([link, await keysOf(who), world.logs, await world.sql`select * from cards`]);
    expect(kept).not.toContain(url.split('/').at(-1));
    expect(kept).not.toMatch(/0x[\da-f]{64}/);
  });

  it("refuses another wallet's signature before the venue hears of it, and keeps the link", async () => {
    const { wallet, post, prompts } = await begin();
    const sign = await prompts();
    const before = world.hyperliquid.requests.length;
    for (const signatures of [await signAll(newWallet(), sign), ['0x12'], []]) {
      expect((await post('complete', { signatures })).status).toBe(400);
    }
    expect(world.hyperliquid.requests).toHaveLength(before);
    expect((await post('complete', { signatures: await signAll(wallet, sign) })).status).toBe(200);
  });

  it('makes one key and one notice from ten completions at once', async () => {
    const { who, post, signatures, page } = await begin();
    const body = { signatures: await signatures() };
    const answers = await Promise.all(Array.from({ length: 10 }, () => post('complete', body)));
    expect(answers.filter(({ status }) => status === 200)).toHaveLength(1);
    expect(await keysOf(who)).toHaveLength(1);
    expect(who.client.seen().filter(({ text }) => text.includes('Connected to'))).toHaveLength(1);
    expect((await page()).status).toBe(410);
  });

  it('finishes on a retry when the venue took the grant and then went down', async () => {
    const { who, post, signatures } = await begin();
    const body = { signatures: await signatures() };
    const held = world.hyperliquid.holdNextWrite({ taken: true });
    const first = post('complete', body);
    await held.arrived;
    await world.hyperliquid.setDown('502');
    held.release();
    expect(await first).toMatchObject({
      status: 502,
      error: 'Hyperliquid gave no clear answer. Trying again is safe.',
    });
    expect(await keysOf(who)).toHaveLength(0);

    await world.hyperliquid.heal();
    expect((await post('complete', body)).status).toBe(200);
    expect((await who.confirm('/buy BTC $100')).text).toContain('Filled');
  });

  it('sets limits as they were typed, and names one that is wrong', async () => {
    const { who, post, signatures } = await begin();
    const body = { signatures: await signatures() };
    for (const [field, typed] of [
      ['maxOrder', '-5'],
      ['maxDay', ' '],
      ['maxLeverage', 'lots'],
    ]) {
      expect(await post('complete', { ...body, limits: { [field]: typed } })).toMatchObject({ status: 400, field });
    }
    await post('complete', { ...body, limits: { maxOrder: ' ＄１,５００ ', maxDay: '10k', maxLeverage: 3 } });
    expect(await keysOf(who)).toMatchObject([{ max_order: '1500', max_day: '10000', max_leverage: 3 }]);
  });

  it('shows the drawdown guard, and sets, loosens or removes it at once', async () => {
    const who = world.person();
    const shares = async () =>
      (await world.sql`select share from guards where user_id = ${who.id}`).map((row) => row.share);
    async function link(limits) {
      const { post, signatures } = await begin('hyperliquid', who);
      return post('complete', { signatures: await signatures(), limits });
    }

    expect(await link({ drawdown: '150' })).toMatchObject({ status: 400, field: 'drawdown' });
    for (const [limits, expected] of [
      [{ drawdown: '１０％' }, ['0.1']],
      [{ drawdown: '25' }, ['0.25']],
      [{}, ['0.25']],
    ]) {
      await link(limits);
      expect(await shares()).toEqual(expected);
    }
    expect(await (await (await begin('hyperliquid', who)).page()).text()).toMatch(/name="drawdown"[^>]* value="25"/);
    await link({ drawdown: '' });
    expect(await shares()).toEqual([]);
  });

  it('names the part of a request that is malformed', async () => {
    const { post } = await begin();
    expect((await post('prepare', { address: '0x12', chainId: 1 })).error).toContain('no valid address');
    expect((await post('prepare', {})).error).toContain('Connect your wallet');
    expect((await post('prepare', { method: 9 })).error).toContain('no valid method');
    expect((await post('complete', { signatures: [] })).error).toContain('first step');
    expect((await post('complete', null)).status).toBe(400);
  });

  it('ends a link after 40 attempts or 15 minutes', async () => {
    const [tried, old] = [await begin(), await begin()];
    const answers = await Promise.all(Array.from({ length: 45 }, () => tried.post('complete', {})));
    expect(answers.filter(({ status }) => status === 429)).toHaveLength(5);
    await world.skip(15 * MINUTE);
    expect(await old.post('prepare', {})).toMatchObject({ status: 410, error: expect.stringContaining('expired') });
    expect((await world.get('/link/nothing')).status).toBe(404);
  });

  it("does not sign with a secret copied from another user's row", async () => {
    const [ann, bob] = [await world.trader(), await world.trader()];
    const [stolen] = await keysOf(ann);
    await world.sql`update keys set ${world.sql(stolen, 'sealed_secret', 'owner', 'signer')} where user_id = ${bob.id}`;
    expect((await bob.confirm('/buy BTC $100')).text).not.toContain('Filled');
    expect(ann.executed()).toEqual([]);
  });
});

describe('the page', () => {
  it("names the chat account as plain text, in its owner's language, and lets nothing leak", async () => {
    const who = world.person('telegram', { name: '<img src=x>', language: 'ja' });
    const response = await (await begin('hyperliquid', who)).page();
    const text = await response.text();
    for (const part of ['lang="ja"', '&lt;img src=x&gt;', `ID ${who.userId}`, 'TESTNET', '中止してください']) {
      expect(text).toContain(part);
    }
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'cache-control': 'no-store',
      'referrer-policy': 'no-referrer',
      'content-security-policy': expect.stringMatching(/^default-src 'none'; script-src 'sha256-[^ ]+';/),
    });
  });
});

describe('renewing', () => {
  it("does not hand the limits of a thief's wallet on to the owner's", async () => {
    const who = world.person();
    const wallet = await world.connect(who);
    await world.connect(who, 'hyperliquid', newWallet(), { limits: { maxOrder: '900k', maxDay: '900k' } });
    await world.connect(who, 'hyperliquid', wallet);
    expect((await who.say('/limits')).text).toMatch(/Per order\W+\$5,000\.00/);
  });

  it("replaces the key, and keeps its limits and the day's spending", async () => {
    const who = world.person();
    const wallet = await world.connect(who, 'hyperliquid', newWallet(), { limits: { maxDay: '150' } });
    await who.confirm('/buy BTC $100');
    await world.connect(who, 'hyperliquid', wallet);
    expect(labels(who.last())).toEqual(['Buy']);
    await world.tick();
    const [old, renewed] = await keysOf(who);
    expect(old).toMatchObject({ status: 'erased', sealed_secret: null });
    expect(renewed).toMatchObject({ status: 'active', max_day: '150', spent: old.spent });
    expect(Number(renewed.spent)).toBeGreaterThan(90);
  });

  it('offers to revoke an old key that the venue still honours', async () => {
    const ann = await world.trader();
    await world.connect(ann);
    expect(labels(ann.last())).toEqual(['Buy', 'Revoke the old key']);
  });

  it('offers the stops that ended with the old key', async () => {
    const who = world.person();
    const wallet = await world.connect(who, 'example', newWallet(), { chainId: EXAMPLE_CHAIN });
    await who.confirm('/long ETH $500 sl 3000');
    await world.connect(who, 'example', wallet, { chainId: EXAMPLE_CHAIN });
    expect(who.last().text).toContain('ETH stop-loss at 3,000');
    const card = await who.press(
      who.last(),
      labels(who.last()).find((label) => label.includes('SL ETH')),
    );
    expect(card.text).toMatch(/Example[\s\S]*3,000/);
    expect(labels(card)).toContain('Confirm');
  });

  it("warns the wallet's other chat accounts, whose keys keep working", async () => {
    const ann = await world.trader();
    const other = world.person('discord', { name: 'Mallory' });
    await world.connect(other, 'hyperliquid', ann.wallet);
    expect(ann.last().text).toContain(`Mallory · Discord ${other.userId}`);
    expect((await ann.confirm('/buy BTC $100')).text).toContain('Filled');
  });
});

describe('the other models', () => {
  it('keeps the address to register until the venue knows it', async () => {
    const { who, wallet, post, page } = await begin('example');
    const { copy } = await post('prepare', { method: METHOD.register });
    expect((await post('prepare', { method: METHOD.register })).copy).toEqual(copy);
    expect(await (await page()).text()).toContain(copy[0].value);

    const credentials = { owner: ` ${wallet.address}\u200b\n` };
    expect(await post('complete', { credentials })).toMatchObject({ status: 400, field: 'owner' });
    world.venues.example.approve(wallet.address, copy[0].value);
    expect((await post('complete', { credentials })).status).toBe(200);
    expect((await who.confirm('/buy BTC $100')).text).toContain('Filled');
  });

  it('imports a pasted key in one step, and the same key again without offering to revoke it', async () => {
    const { who, wallet, post } = await begin('example');
    const secret = generatePrivateKey();
    world.venues.example.approve(wallet.address, privateKeyToAddress(secret));
    await post('prepare', { method: METHOD.register });
    const method = METHOD.import;
    expect(await post('complete', { method, credentials: { owner: wallet.address } })).toMatchObject({
      field: 'secret',
    });
    const body = { method, credentials: { owner: wallet.address, secret } };
    expect((await post('complete', body)).status).toBe(200);
    expect((await (await begin('example', who)).post('complete', body)).status).toBe(200);
    expect(labels(who.last())).toEqual(['Buy']);
    expect(world.logs.join()).not.toContain(secret.slice(2));
  });

  it('tells a mere watcher nothing about who trades the wallet', async () => {
    const { who, wallet, post } = await begin('example');
    await post('complete', { method: METHOD.watch, credentials: { owner: wallet.address } });
    await world.connect(world.person(), 'hyperliquid', wallet);
    expect(who.last().text).toContain('only watches');
  });

  it('asks for the chain that the method needs', async () => {
    const { wallet, post } = await begin('example');
    expect((await post('prepare', { address: wallet.address, chainId: '0x1' })).error).toContain('chain ID 56');
  });
});

it('says that paper needs no key, and names an unknown venue', async () => {
  const who = world.person();
  expect((await who.say('/connect Paper')).text).toContain('needs no key');
  expect((await who.say('/connect nowhere')).text).toContain('nowhere');
});
