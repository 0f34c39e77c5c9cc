import { beforeEach, describe, expect, test } from 'vitest';
import { sharePicture } from '../../src/cards/share-picture.ts';
import { labels } from '../support/person.ts';
import { PLATFORMS, useWorld } from '../support/world.ts';
import { newGroup, publicOf } from './support.ts';

const world = useWorld();
const POST = 'Post to the group';

async function movePrice(price) {
  world.hyperliquid.setPrice('ETH', price);
  await world.skip(3000);
}
beforeEach(() => movePrice(2000));

describe.each(PLATFORMS)('on %s', (platform) => {
  test('a position is previewed in private, then posted once, in percentages', async () => {
    const { member } = newGroup(world, platform);
    const [ada, bob] = [member(), member()];
    const wallet = await world.connect(ada);
    const receipt = await ada.confirm('/long 0.37 ETH 5x');
    await movePrice(2100);
    const preview = await ada.say('/share');
    expect(labels(receipt)).toContain('Share');
    expect(publicOf(bob)).toEqual([]);

    await ada.press(preview, POST);
    expect((await ada.press(preview, POST)).text).toContain('posted this one already');
    const [post, ...others] = publicOf(bob);
    expect(others).toEqual([]);
    expect(post.text).toContain('Ada · ETH long, open +5% · Hyperliquid · TESTNET');
    expect(post.text).toContain('On margin at 5x: +25%');
    expect(post.text).not.toMatch(new RegExp(`\\$|0\\.37|${wallet.address.slice(0, 6)}`, 'i'));
    expect(Buffer.from(post.attachment.bytes.slice(1, 4)).toString()).toBe('PNG');
  });

  test("Copy and Counter open the presser's own card, at today's price and their own size", async () => {
    const { member } = newGroup(world, platform);
    const [ada, bob] = [member(), member()];
    await ada.confirm('/short 1 ETH');
    await ada.press(await ada.press(await ada.say('/share eth'), 'Show amounts'), POST);
    const [post] = publicOf(bob);
    expect(post.text).toMatch(/PAPER.*Size: 1 ETH/s);

    await movePrice(2500);
    for (const [button, side] of Object.entries({ Copy: 'Sell', Counter: 'Buy' })) {
      const card = await bob.press(await bob.press(post, button), '$100');
      expect(card.text).toMatch(new RegExp(`${side} 0\\.0[34].*2,(500|499)`, 's'));
      expect([card.public, labels(card)]).toEqual([false, ['Confirm', 'Cancel']]);
    }
    expect(await world.sql`select from orders where user_id = ${bob.id} and state <> 'quoted'`).toHaveLength(0);
  });
});

test.each([
  ['long', 2200, /ETH long, closed \+(10|9\.9\d)%.*Entry: 2,000.*\+\$(200|199)\./s],
  ['short', 2200, /ETH short, closed -10(\.0\d)?%.*Exit: 2,200.*-\$200\./s],
])("a closing receipt's Share gives the result of the %s", async (side, price, expected) => {
  const ada = await world.trader();
  await ada.confirm(`/${side} 1 ETH 2x`);
  await movePrice(price);
  const preview = await ada.press(await ada.confirm('/close ETH'), 'Share');
  expect(labels(preview)).toEqual(['Show amounts']);
  expect((await ada.press(preview, 'Show amounts')).text).toMatch(expected);
});

test('several trades are listed, and none is said plainly', async () => {
  const ada = world.person();
  expect((await ada.say('/share')).text).toContain('no such position');
  for (const line of ['/buy ETH $100', '/buy BTC $100', '/close ETH 50%']) await ada.confirm(line);
  const list = await ada.say('/share');
  expect(labels(list)).toHaveLength(3);
  expect((await ada.press(list, '3. ETH')).text).toContain('closed');
});

test('an old preview is not posted', async () => {
  const ada = newGroup(world).member();
  await ada.confirm('/buy ETH $100');
  const preview = await ada.say('/share');
  await world.skip(11 * 60_000);
  expect((await ada.press(preview, POST)).text).toContain('more than 10 minutes old');
  expect(publicOf(ada)).toEqual([]);
});

test('a preview that came to the private chat is posted for a member, and not for one who was removed', async () => {
  const { id, member } = newGroup(world, 'telegram', { plainBot: true });
  const ada = member();
  const alone = world.person('telegram', { userId: ada.userId });
  const pictures = () => publicOf(ada).filter(({ attachment }) => attachment);
  await alone.confirm('/buy ETH $100');
  const [first, second] = [await ada.say('/share').then(alone.last), await ada.say('/share').then(alone.last)];
  await alone.press(first, POST);
  expect(pictures().map(labels)).toEqual([['Copy', 'Counter']]);

  world.telegram.removeMember(id, ada.userId);
  expect((await alone.press(second, POST)).text).toContain('could not confirm');
  expect(pictures()).toHaveLength(1);
});

test('the picture holds amounts only when asked, and says when the money is not real', () => {
  const market = { symbol: 'A<B', base: 'A', kind: 'perp' } as const;
  const trade = { venue: 'paper', market, size: '-7', entryPrice: '200', price: '190', pnl: '70' };
  const words = (amounts) =>
    sharePicture({ trade, path: [], stamp: 'PAPER', amounts })
      .replace(/(<[^>]*>)+/g, ' ')
      .trim();
  expect(words(false)).toBe('A&#60;B PAPER +5% 200 → 190');
  expect(words(true)).toMatch(/\+\$70\.00 7 @/);
});
