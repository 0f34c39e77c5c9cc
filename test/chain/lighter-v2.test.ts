import { erc20Abi, parseEther } from 'viem';
import { expect, it } from 'vitest';
import { labels } from '../support/person.ts';
import { useWorld } from '../support/world.ts';
import { callTo, leave, traderOn } from './routers.ts';
import { BOOK, ROUTER, startLighterV2 } from './stand-ins/lighter-v2.ts';
import { BASE, MAKER, QUOTE } from './stand-ins/routed.ts';

const world = useWorld({ venues: { 'lighter-v2': startLighterV2 } });
const fake = () => world.venues['lighter-v2'];
const trader = () => traderOn(world, 'lighter-v2', 'USDC.e');

it('rests an order behind its hint, counts what it locks, and cancels it', async () => {
  const ann = await trader();
  expect((await ann.confirm('/buy 0.5 ETH at 3400')).text).toContain('Order placed');
  expect(ann.last().args).toEqual([0, 500_000n, 340_000n, false, expect.toSatisfy((hint) => hint >= 2)]);
  expect((await ann.say('/orders')).text).toMatch(/0\.5 ETH at 3,400/);
  expect((await ann.say('/balance')).text).toMatch(/\$10,000\.00[\s\S]*8,300/);
  const stale = await ann.say('/cancel all');
  expect((await ann.confirm('/cancel all')).text).toContain('Done');
  expect((await ann.press(stale, 'Confirm')).text).not.toContain('Done');
  expect((await ann.say('/buy 0.5 ETH at 3400 post-only')).text).toContain('Lighter V2 has no post-only orders');
});

it('trades a fok whole or not at all: as an order with a price, and as a swap without', async () => {
  const ann = await trader();
  for (const [line, method] of [
    ['/buy 1 ETH at 3510 fok', 'createFoKOrder'],
    ['/buy 0.5 ETH fill or kill', 'swapExactOutputSingle'],
    ['/sell 0.25 ETH FOK', 'swapExactInputSingle'],
  ]) {
    const card = await ann.say(line);
    expect(card.text).toContain('or nothing does');
    expect((await ann.press(card, 'Confirm')).text).toContain('Filled');
    expect(ann.last().functionName).toBe(method);
  }
  const cards = [await ann.say('/buy 1 ETH at 3510 fok'), await ann.say('/buy 1 ETH fok')];
  await fake().setBook('', {
    bids: [],
    asks: [
      ['3500', '0.4'],
      ['3600', '5'],
    ],
  });
  for (const card of cards) expect((await ann.press(card, 'Confirm')).text).toContain('Not placed');
  expect(await fake().balance(BASE, ann.account)).toBe(parseEther('1.25'));
});

it('offers no fok on a venue that would run it as something else', async () => {
  const ann = await world.trader();
  for (const venue of ['hyperliquid', 'paper']) {
    const answer = await ann.say(`/buy ETH $100 fok on ${venue}`);
    expect([answer.text, labels(answer)]).toEqual([expect.stringContaining('no fill-or-kill orders'), []]);
  }
});

it('reverts another recipient, another book, a multi-hop swap, compressed calldata and a transfer', async () => {
  const { verdicts, account } = await trader();
  const swap = (book, to) =>
    callTo(ROUTER, fake().contracts.Router.abi, 'swapExactOutputSingle', [
      book,
      false,
      10n ** 16n,
      10n ** 8n,
      to,
      false,
    ]);
  expect(await verdicts(swap(0, account))).toContain('runs');
  for (const call of [swap(0, MAKER), swap(1, account)]) {
    expect(await verdicts(call)).toEqual(['invalid-calldata', 'method-not-allowed']);
  }
  for (const data of ['0xc0c3eaaa', '0xe9d01a3a', `0x0880120000013c000000${MAKER.slice(2)}`]) {
    expect(await verdicts({ to: ROUTER, data })).toEqual(['method-not-allowed']);
  }
  expect(await verdicts(callTo(QUOTE, erc20Abi, 'transfer', [MAKER, 1n]))).toEqual(['target-address-not-allowed']);
});

it('gives the owner everything back on the exit page, a parked payout included', async () => {
  const ann = await trader();
  for (const line of ['/buy 1 ETH', '/sell 0.5 ETH at 3600', '/buy 0.1 ETH at 3400']) await ann.confirm(line);
  await fake().write(BOOK, fake().contracts.Book, 'park', ann.account, 7_000_000n);
  await leave(fake(), ann.wallet, 'Lighter V2 · Arbitrum Sepolia');
  expect(await fake().balance(QUOTE, ann.wallet.address)).toBe(6_507_000_000n);
  expect(await fake().balance(BASE, ann.wallet.address)).toBe(parseEther('1'));
}, 120_000);
