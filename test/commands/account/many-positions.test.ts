import Big from 'big.js';
import { beforeAll, expect, it } from 'vitest';
import { labels } from '../../support/person.ts';
import { PLATFORMS, useWorld } from '../../support/world.ts';

const world = useWorld();
const coins = Array.from({ length: 250 }, (_, index) => `COIN${index}`);

beforeAll(() => {
  const { listings } = world.hyperliquid.state;
  const perps = listings.filter(({ token }) => !token);
  listings.push(...coins.map((coin, index) => ({ ...perps[1], coin, symbol: coin, asset: perps.length + index })));
});

it.each(PLATFORMS)('shows each of 250 positions on exactly one page on %s, with its button', async (platform) => {
  const ann = await world.trader(platform);
  const { listings, users } = world.hyperliquid.state;
  for (const listing of listings.filter(({ coin }) => coins.includes(coin))) {
    users.get(ann.owner)?.positions.set(listing, { szi: Big('0.01'), entryPx: Big(3400) });
  }

  const nextLabel = () => labels(ann.last()).find((label) => label.endsWith('›'));
  const pages = [await ann.say('/positions')];
  for (let next = nextLabel(); next; next = nextLabel()) pages.push(await ann.press(ann.last(), next));

  const listed = pages.map(({ text }) => text.match(/COIN\d+(?= long)/g));
  expect(listed.flat()).toEqual(coins);
  expect(pages.map((page) => labels(page).filter((label) => coins.includes(label)))).toEqual(listed);
  expect(Math.max(...pages.map(({ text }) => text.length))).toBeLessThanOrEqual(4096);
  expect(Math.max(...pages.map(({ buttons }) => buttons.length))).toBeLessThanOrEqual(25);

  const back = await ann.press(ann.last(), `‹ ${pages.length - 1}/${pages.length}`);
  expect(back.text).toBe(pages.at(-2)?.text);
  const coin = labels(back)[0];
  const position = await ann.press(back, coin);
  await ann.press(await ann.press(position, 'Close 100%'), 'Confirm');
  expect(ann.executed()).toMatchObject([{ market: coin, side: 'sell', filled: '0.01', reduceOnly: true }]);
});
