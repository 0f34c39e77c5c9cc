import { beforeEach, describe, expect, it, vi } from 'vitest';
import { setPaused } from '../../src/trading/pause.ts';
import { labels } from '../support/person.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld();

async function movePrice(coin: string, price: number) {
  world.hyperliquid.setPrice(coin, price);
  await world.skip(16_000);
  await world.tick();
}

beforeEach(async () => {
  world.hyperliquid.setPrice('BTC', 97450);
  world.hyperliquid.setPrice('ETH', 3500);
  await world.skip(3000);
});

describe.each([
  ['telegram', 'hyperliquid'],
  ['discord', 'hyperliquid'],
  ['telegram', 'paper'],
  ['discord', 'paper'],
] as const)('on %s with %s', (platform, venue) => {
  const trader = async () => (venue === 'paper' ? world.person(platform) : world.trader(platform));

  it('opens a leveraged long with stops that live on the venue', async () => {
    const ann = await trader();
    const card = await ann.say('/long ETH $500 4x tp 4000 sl 3200');
    expect(card.text).toMatch(/Position\W+none → 0\.1428 ETH long, 4x/);
    expect(card.text).toMatch(/Margin\W+\$124\.95/);
    expect(card.text).toMatch(/Stop-loss\W+3,200 \(-\$42\.84\), worst price 3,040/);
    expect(card.text).toMatch(/Take-profit\W+4,000 \(\+\$71\.40\)/);
    expect((await ann.press(card, 'Confirm')).text).toMatch(/Stop-loss\W+3,200 · placed/);

    const position = await ann.say('/positions');
    expect(position.text).toMatch(/0\.1428 ETH long, 4x[\s\S]*Stop-loss\W+3,200[\s\S]*Take-profit\W+4,000/);
    expect(labels(position)).toEqual(['Close 25%', 'Close 50%', 'Close 100%', 'TP / SL', 'Refresh']);
    await movePrice('ETH', 3190);
    expect((await ann.say('/positions')).text).toContain('You have no open position.');
  });

  it('says in words that a sell opens a short, and reads its stops from the other side', async () => {
    const ann = await trader();
    const card = await ann.say('/sell ETH $350 tp 10% sl 2%');
    expect(card.text).toContain('This opens a short');
    expect(card.text).toMatch(/Stop-loss\W+3,569\.8/);
    expect(card.text).toMatch(/Take-profit\W+3,150/);
  });

  it('refuses a trigger on the wrong side before any card', async () => {
    const ann = await trader();
    const answer = await ann.say('/long ETH $500 sl 3600');
    expect(answer.text).toContain("A long's stop-loss has to be below the price, 3,500, and 3,600 is not.");
    expect(labels(answer)).toEqual([]);
  });

  it('closes half from the button, and opens no short when the position has gone since the card', async () => {
    const ann = await trader();
    await ann.confirm('/buy 0.2 ETH');
    const half = await ann.press(await ann.say('/positions'), 'Close 50%');
    expect((await ann.press(half, 'Confirm')).text).toMatch(/Position\W+0\.1 ETH long/);

    const stale = await ann.say('/close ETH');
    await ann.confirm('/close');
    expect((await ann.press(stale, 'Confirm')).text).toContain('The position is no longer there');
    expect((await ann.say('/positions')).text).toContain('You have no open position.');
  });

  it('rests a limit order, lists it and cancels it', async () => {
    const ann = await trader();
    expect((await ann.confirm('/buy 0.05 ETH at 3000')).text).toContain('Order placed');
    const list = await ann.say('/orders');
    expect(list.text).toContain('Buy 0.05 ETH at 3,000');
    expect((await ann.press(await ann.press(list, 'Cancel #1'), 'Confirm')).text).toContain('Done');
    expect((await ann.say('/orders')).text).toContain('You have no open order.');
  });

  it('places the stop of a resting entry once that entry trades', async () => {
    const ann = await trader();
    expect((await ann.confirm('/long 0.05 ETH at 3400 sl 3000')).text).toContain('Order placed');
    await movePrice('ETH', 3450);
    expect((await ann.say('/orders')).text).not.toContain('stop-loss');
    await movePrice('ETH', 3390);
    await movePrice('ETH', 3390);
    expect((await ann.say('/orders')).text).toContain('ETH stop-loss at 3,000');
  });

  it('replaces a stop, and reads a signed percentage', async () => {
    const ann = await trader();
    await ann.confirm('/long 0.1 ETH sl 3000');
    await ann.confirm('/sl eth -10%');
    const { text } = await ann.say('/orders');
    expect(text).toContain('ETH stop-loss at 3,150');
    expect(text).not.toContain('3,000');
  });

  it('buys and sells spot', async () => {
    const ann = await trader();
    expect((await ann.confirm('/buy btc/usdc $200')).text).toContain('Filled');
    expect((await ann.say('/balance')).text).toMatch(/0\.002\d* BTC/);
    expect((await ann.confirm('/sell BTC spot all')).text).toContain('Filled');
    expect((await ann.say('/sell BTC spot $100')).text).toContain('free to sell');
  });

  it('closes everything with one panic card, past every limit and a pause', async () => {
    const ann = await trader();
    await ann.confirm('/long ETH $500 sl 3000');
    await ann.confirm('/short BTC $500');
    await ann.confirm('/buy SOL $50 at 100');
    await world.sql`update keys set max_order = 1, max_day = 1, max_leverage = 1 where user_id = ${ann.id}`;
    const { db } = (await world.app.core()).services;
    await setPaused(db, true);
    const refused = await ann.say('/buy SOL $100');
    const receipt = await ann.confirm('/panic').finally(() => setPaused(db, false));

    expect(refused.text).toContain('The operator has paused new orders');
    expect(receipt.text).toMatch(/^\W*Done/);
    expect(receipt.text.match(/Filled/g)).toHaveLength(2);
    expect((await ann.say('/positions')).text).toContain('You have no open position.');
    expect((await ann.say('/orders')).text).toContain('You have no open order.');
  });

  it('asks with buttons for what is missing', async () => {
    const ann = await trader();
    const amounts = await ann.press(await ann.say('/buy'), 'ETH');
    expect(labels(amounts)).toEqual(['$25', '$100', '$500']);
    expect((await ann.press(amounts, '$100')).text).toContain('Buy 0.0285 ETH');
  });
});

describe('a stop after a filled entry', () => {
  it('is called unprotected, with a retry, when the venue refuses it', async () => {
    const ann = await world.trader();
    const card = await ann.say('/long 0.1 ETH sl 3400');
    const entry = world.hyperliquid.holdNextWrite({ taken: true });
    const pressed = ann.press(card, 'Confirm');
    await entry.arrived;
    world.hyperliquid.blockRegion();
    entry.release();
    const receipt = await pressed;
    await world.hyperliquid.heal();

    expect(receipt.text).toContain('UNPROTECTED: your ETH position is open and its stop-loss was NOT placed');
    await ann.press(await ann.press(receipt, 'Retry the stop-loss'), 'Confirm');
    expect(ann.executed().at(-1)).toMatchObject({ type: 'trigger', triggerPrice: '3400' });
  });

  it('is called unprotected while the venue cannot be reached, and is placed when it can', async () => {
    const ann = await world.trader();
    const card = await ann.say('/long 0.1 ETH sl 3400');
    await world.sql`create function stall() returns trigger language plpgsql as 'begin perform pg_sleep(1); return new; end'`;
    await world.sql`create trigger stall before update on legs for each row
      when (new.position = 1 and new.state = 'signed') execute function stall()`;
    const pressed = ann.press(card, 'Confirm');
    await vi.waitFor(
      async () =>
        expect(await world.sql`select from pg_stat_activity where wait_event = 'PgSleep'`).not.toHaveLength(0),
      10_000,
    );
    await world.hyperliquid.setDown('refuse');
    expect((await pressed).text).toContain('UNPROTECTED');
    await world.sql`drop trigger stall on legs`;
    await movePrice('ETH', 3500);
    await world.hyperliquid.heal();
    await movePrice('ETH', 3500);
    expect(ann.last().text).toMatch(/Stop-loss\W+3,400 · placed/);
    expect(ann.last().text).not.toContain('UNPROTECTED');
  });

  it('is not placed twice when the look-up denies one that rests on the venue', async () => {
    const ann = await world.trader();
    const card = await ann.say('/long 0.1 ETH sl 3400');
    world.hyperliquid.holdNextWrite().release();
    world.hyperliquid.failNextWrite({ taken: true, failure: 'reset' });
    world.hyperliquid.hideLookUps(2);
    await ann.press(card, 'Confirm');
    await world.skip(30_000);
    await world.tick();
    expect(ann.last().text).toMatch(/Stop-loss\W+3,400 · placed/);
    expect(ann.executed().filter(({ type }) => type === 'trigger')).toHaveLength(1);
  });

  it('is placed, once, as a new leg when its first is proven lost', async () => {
    const ann = await world.trader();
    const card = await ann.say('/long 0.1 ETH sl 3400');
    world.hyperliquid.holdNextWrite().release();
    world.hyperliquid.failNextWrite({ taken: false, failure: 'reset' });
    expect((await ann.press(card, 'Confirm')).text).toMatch(/Stop-loss\W+3,400 · checking/);
    await world.skip(30_000);
    await Promise.all([world.tick(), world.tick()]);
    expect(ann.last().text).toMatch(/Stop-loss\W+3,400 · placed/);
    expect(ann.executed().filter(({ type }) => type === 'trigger')).toHaveLength(1);
  });
});

describe('the stop of a resting entry', () => {
  const stops = (trader) => trader.executed().filter(({ type }) => type === 'trigger');

  it('is placed again when the rest fills after the first part was closed', async () => {
    const ann = await world.trader();
    await ann.confirm('/long 1 ETH at 3400 sl 3000');
    world.hyperliquid.setBook('ETH', { bids: [['3390', '5']], asks: [['3400', '0.1']] });
    await movePrice('ETH', 3500);
    expect(ann.last().text).toMatch(/Partly filled · bought 0\.1 ETH[\s\S]*3,000 · placed/);
    await ann.confirm('/close ETH');
    expect((await ann.say('/orders')).text).not.toContain('stop-loss');

    await movePrice('ETH', 3390);
    expect((await ann.say('/positions')).text).toMatch(/0\.9 ETH long[\s\S]*Stop-loss\W+3,000/);
    expect(stops(ann)).toHaveLength(2);
  });

  it('is signed by the new key after a renewal', async () => {
    const ann = await world.trader();
    await ann.confirm('/long 0.1 ETH at 3400 sl 3000');
    await world.connect(ann, 'hyperliquid', ann.wallet);
    await movePrice('ETH', 3390);
    const [{ signer }] = await world.sql`select signer from keys where user_id = ${ann.id} and status = 'active'`;
    expect(stops(ann)).toMatchObject([{ signer }]);
  });

  it('is tried again after a 429', async () => {
    const ann = await world.trader();
    await ann.confirm('/long 0.1 ETH at 3400 sl 3000');
    world.hyperliquid.answerNextWrite({ status: 429, text: '' });
    await movePrice('ETH', 3390);
    expect(ann.last().text).toContain('UNPROTECTED');
    await movePrice('ETH', 3390);
    expect(stops(ann)).toHaveLength(1);
  });
});

it('shows a stop that covers only a part of the position', async () => {
  const ann = await world.trader();
  await ann.confirm('/long 0.01 ETH sl 3000');
  await ann.confirm('/long 1 ETH');
  expect((await ann.say('/positions')).text).toContain('3,000, for only 0.01 of 1.01');
});

it('does not call a panic done when an order filled between its card and Confirm', async () => {
  const ann = await world.trader();
  await ann.confirm('/buy 0.1 ETH at 3400');
  const card = await ann.say('/panic');
  world.hyperliquid.setPrice('ETH', 3390);
  const receipt = await ann.press(card, 'Confirm');
  expect(receipt.text).toMatch(/Only partly done[\s\S]*Still open: ETH/);
  expect((await ann.press(await ann.press(receipt, 'Close everything'), 'Confirm')).text).toMatch(/^\W*Done/);
});

it('sends no entry when its leverage was not set', async () => {
  const ann = await world.trader();
  const card = await ann.say('/long ETH $500 3x');
  world.hyperliquid.failNextWrite({ taken: false, failure: 'reset' });
  await ann.press(card, 'Confirm');
  await movePrice('ETH', 3500);
  await movePrice('ETH', 3500);
  expect(ann.last().text).toContain('Not placed');
  expect(ann.executed()).toEqual([]);
});

it('enforces a pause that began after the card', async () => {
  const ann = await world.trader();
  const card = await ann.say('/buy BTC $100');
  const { db } = (await world.app.core()).services;
  await setPaused(db, true);
  const answer = await ann.press(card, 'Confirm').finally(() => setPaused(db, false));
  expect(answer.text).toContain('The operator has paused new orders');
  expect(ann.executed()).toEqual([]);
});

it('estimates the liquidation price that the venue then shows', async () => {
  const ann = world.person();
  await ann.say('/balance');
  await world.sql`update keys set max_order = 1e6, max_day = 1e6 where user_id = ${ann.id}`;
  const level = ({ text }) => Number(/Liquidation\D+([\d,.]+)/.exec(text)?.[1].replace(',', ''));
  const card = await ann.say('/long 10 ETH 10x');
  await ann.press(card, 'Confirm');
  expect(level(card)).toBeGreaterThan(2500);
  expect(level(card)).toBeCloseTo(level(await ann.say('/positions')), -1);
});

describe('what is refused before a card', () => {
  it.each([
    ['/buy BTC $5', 'below the minimum for BTC, which is 0.00011 (about $10.7'],
    ['/buy BTC $6000', 'your limit is $5,000.00 an order'],
    ['/long BTC $100 25x', 'your limit is 20x'],
    ['/long ETH $100 200x', 'ETH allows at most'],
    ['/buy BTC $100 at 110000', '110,000 is more than 5% through the market'],
    ['/buy BTC $100 slippage 6%', 'Slippage can be at most 5%'],
    ['/buy BTC $100 at 98000 post-only', 'would trade at once'],
    ['/buy BTC $100 post-only', 'needs a limit price'],
    ['/sell BTC $100 reduce-only', 'no BTC position that this would reduce'],
    ['/buy BTC spot $100 5x', 'for perps only'],
    ['/buy BTCC $100', 'Did you mean BTC'],
    ['/buy BTC $100 on nowhere', 'There is no venue called "nowhere"'],
    ['/close BTC', 'You have no BTC position'],
    ['/cancel 5', 'Name a market or say all'],
    ['/panic now', '/panic takes nothing after it'],
  ])('%s', async (line, cause) => {
    const answer = await (await world.trader()).say(line);
    expect(answer.text).toContain(cause);
    expect(labels(answer)).toEqual([]);
  });
});

it('asks whether a bare number is dollars or coins', async () => {
  const ann = world.person();
  const question = await ann.say('/buy SOL 20');
  expect(labels(question)).toEqual(['$20', '20 SOL']);
  expect((await ann.press(question, '20 SOL')).text).toContain('Buy 20 SOL');
});

it('says that PEPE became kPEPE', async () => {
  const { text } = await (await world.trader()).say('/buy 2m pepe');
  expect(text).toContain('Buy 2,000 kPEPE');
  expect(text).toContain('One kPEPE is 1,000 PEPE');
});

it('trades on the venue last connected, until another is chosen', async () => {
  const ann = await world.trader();
  expect((await ann.say('/buy BTC $100')).text).toContain('Hyperliquid');
  await ann.say('/venue Paper');
  await ann.confirm('/buy BTC $100');
  expect(ann.executed()).toEqual([]);
  expect((await ann.press(await ann.say('/reset'), 'Reset')).text).toContain('back to $10,000.00');
  expect((await ann.say('/positions')).text).toContain('You have no open position.');
});
