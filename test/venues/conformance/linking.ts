import { expect, it } from 'vitest';
import { labels, linkIn } from '../../support/person.ts';
import { completeLink } from '../../support/wallet.ts';
import type { Bench } from './subject.ts';

export function linking(bench: Bench) {
  const { id, market, world } = bench;
  const buy = `/buy ${market.symbol} $100 on ${id}`;

  it('links a key, keeps it sealed, and says what it can do', async () => {
    const ann = await bench.trader();
    expect(ann.client.seen().some(({ text }) => text.includes('Connected to'))).toBe(true);
    expect(await ann.keys()).toMatchObject([{ status: 'active', sealed_secret: expect.any(String) }]);
    const { text } = await ann.say('/keys');
    expect(text).toContain('TESTNET');
    expect(text).toContain('Can:');
  });

  it("signs each user's orders with that user's own key", async () => {
    const traders = [await bench.trader('telegram'), await bench.trader('discord')];
    const signers = [];
    for (const trader of traders) {
      await trader.confirm(buy);
      const [{ signer }] = await trader.keys();
      expect(trader.executed().map((each) => each.signer)).toEqual([signer.toLowerCase()]);
      signers.push(signer);
    }
    expect(signers[0]).not.toBe(signers[1]);
  });

  it('renews with one link, and then signs with the new key', async () => {
    const ann = await bench.trader();
    await world.skip(180_000);
    await bench.link(ann, ann.wallet);
    await ann.confirm(buy);
    const [old, current] = await ann.keys();
    expect([old.status === 'active', current.status]).toEqual([false, 'active']);
    expect(ann.executed().map(({ signer }) => signer)).toEqual([current.signer.toLowerCase()]);
  });

  it('stops signing at /disconnect, even for a card made before, and erases the key once it is revoked', async () => {
    const ann = await bench.trader();
    const card = await ann.say(buy);
    const disconnected = await ann.say(`/disconnect ${id}`);
    await ann.press(card, 'Confirm');
    expect(ann.executed()).toEqual([]);

    await world.skip(180_000);
    if (bench.revokes === 'page') {
      const response = await completeLink(world.app.fetch, linkIn(disconnected), ann.wallet, {
        chainId: bench.chainId,
      });
      expect(await response.json()).toEqual({ ok: true });
    } else {
      expect(labels(disconnected)).not.toContain('Revoke');
      bench.fake().revoke((await ann.keys())[0].signer);
      await world.sql`update keys set check_at = now() where user_id = ${ann.id}`;
    }
    await bench.later(600);
    await bench.later(600);
    expect(await ann.keys()).toMatchObject([{ status: 'erased', sealed_secret: null, sealed_read_secret: null }]);
  });

  it('explains a key that was removed at the venue, and trades nothing', async () => {
    const ann = await bench.trader();
    const card = await ann.say(buy);
    bench.fake().revoke((await ann.keys())[0].signer);
    expect((await ann.press(card, 'Confirm')).text).toContain('revoked or has expired');
    expect(ann.executed()).toEqual([]);
  });
}
