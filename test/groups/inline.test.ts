import { expect, test } from 'vitest';
import { useWorld } from '../support/world.ts';

const world = useWorld({ env: { ALLOWED_USERS: 'telegram:11,telegram:12' } });
const inline = (userId, query) => world.person('telegram', { userId }).client.inline(query);

test('a market gives its price card, and nothing typed gives the main ones', async () => {
  world.hyperliquid.setPrice('ETH', 2345);
  expect(await inline('11', 'ｅｔｈ')).toEqual([expect.stringMatching(/^ETH 2,345.*TESTNET/)]);
  expect(await inline('11', '')).toEqual([expect.stringMatching(/BTC.*ETH/s)]);
  expect(world.telegram.calls.at(-1).params).toMatchObject({ is_personal: true, cache_time: 2 });
  expect(world.telegram.state.messages).toEqual([]);
});

test('a market that does not exist and a user who is not allowed get nothing', async () => {
  expect(await inline('11', 'nosuchcoin')).toEqual([]);
  expect(await inline('13', 'btc')).toEqual([]);
});

test('queries count against the rate limit', async () => {
  const answers = await Promise.all(Array.from({ length: 62 }, () => inline('12', 'btc')));
  expect(answers.filter((cards) => cards.length > 0)).toHaveLength(60);
});
