import { erc20Abi, parseEther } from 'viem';
import { describe, expect, it } from 'vitest';
import { useWorld } from '../support/world.ts';
import { callTo, leave, traderOn } from './routers.ts';
import { BASE, MAKER, QUOTE } from './stand-ins/routed.ts';
import { MARKET, ROUTER, startSeraRouter, UNREGISTERED } from './stand-ins/sera-router.ts';

describe('on Sepolia', () => {
  const world = useWorld({ venues: { 'sera-router': startSeraRouter } });
  const fake = () => world.venues['sera-router'];
  const trader = () => traderOn(world, 'sera-router', 'TUSDC');

  it('holds the proceeds of a resting order until /claim, and pays them once', async () => {
    const ann = await trader();
    await ann.confirm('/buy 0.5 TWETH at 3400');
    expect(ann.last().args).toMatchObject([{ priceIndex: 33_000, rawAmount: 1_700_000n, postOnly: false }]);
    expect((await ann.say('/claim')).text).toContain('nothing to claim');
    await fake().setBook('', { bids: [], asks: [['3400', '0.2']] });
    expect((await ann.say('/orders')).text).toContain('0.3 TWETH at 3,400');
    expect((await ann.say('/balance')).text).toMatch(/\$9,320\.00[\s\S]*0\.2/);

    const [card, stale] = [await ann.say('/claim'), await ann.say('/claim sera-router')];
    expect(card.text).toMatch(/Gas[\s\S]*Claim 0\.2 TWETH|Claim 0\.2 TWETH[\s\S]*Gas/);
    expect((await ann.press(card, 'Confirm')).text).toContain('Done');
    expect((await ann.press(stale, 'Confirm')).text).toContain('paid out already');
    expect(await fake().balance(BASE, ann.account)).toBe(parseEther('0.2'));
    expect(new TextDecoder().decode((await ann.say('/export')).attachment.bytes)).toContain('3400');
  });

  it("buys only the card's size with a limit above the market, and names the range of prices", async () => {
    const ann = await trader();
    expect((await ann.confirm('/buy 1 TWETH at 3600')).text).toContain('bought 1 TWETH at 3,500');
    expect(await fake().balance(QUOTE, ann.account)).toBe(6_500_000_000n);
    expect((await ann.confirm('/buy 1 TWETH at 99')).text).toContain('prices run from 100 to 6653.5');
  });

  it('reverts another recipient, an unregistered market and a transfer', async () => {
    const { verdicts, account } = await trader();
    const terms = { deadline: 2n ** 63n, claimBounty: 0, priceIndex: 100, limitPriceIndex: 40_000, rawAmount: 1000n };
    const flags = { postOnly: false, expendInput: true, useNative: false, baseAmount: 0n };
    const order = (method, market, user) =>
      callTo(ROUTER, fake().contracts.Router.abi, method, [{ ...terms, ...flags, market, user }]);
    for (const method of ['limitBid', 'marketBid'])
      expect(await verdicts(order(method, MARKET, account))).toContain('runs');
    for (const method of ['limitBid', 'limitAsk', 'marketBid', 'marketAsk']) {
      for (const call of [order(method, MARKET, MAKER), order(method, UNREGISTERED, account)]) {
        expect(await verdicts(call)).toEqual(['invalid-calldata', 'method-not-allowed']);
      }
    }
    expect(await verdicts(callTo(QUOTE, erc20Abi, 'transfer', [MAKER, 1n]))).toEqual(['target-address-not-allowed']);
  });

  it('gives the owner everything back on the exit page, unclaimed proceeds included', async () => {
    const ann = await trader();
    for (const line of ['/buy 0.5 TWETH at 3400', '/buy 1 TWETH at 3000']) await ann.confirm(line);
    await fake().setPrice('', 3300);
    await leave(fake(), ann.wallet, 'Sera Router · Sepolia');
    expect(await fake().balance(QUOTE, ann.wallet.address)).toBe(8_300_000_000n);
    expect(await fake().balance(BASE, ann.wallet.address)).toBe(parseEther('0.5'));
  }, 120_000);
});

describe('on mainnet', () => {
  const env = { NETWORK: 'mainnet' };
  const world = useWorld({ env, venues: { 'sera-router': startSeraRouter } });

  it('says that it exists only on the testnet', async () => {
    expect((await world.person().say('/book TWETH on sera-router')).text).toContain('only on the Sepolia testnet');
  });
});
