import { afterAll, beforeAll, expect, it } from 'vitest';
import { injectWallet, inspect, PHONE, startBrowser } from '../support/browser.ts';
import { withExampleVenue } from '../support/example-venue.ts';
import { linkIn } from '../support/person.ts';
import { newWallet } from '../support/wallet.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld(withExampleVenue());
let browser;
beforeAll(async () => {
  browser = await startBrowser(world.app.fetch);
});
afterAll(() => browser.close());

async function visit({ venue = 'hyperliquid', language = 'en', via = 'eip6963', screen = PHONE } = {}) {
  const who = world.person('telegram', { name: 'Ann Lee', language });
  const wallet = newWallet();
  world.venues[venue].fund(wallet.address);
  const url = linkIn(await who.say(`/connect ${venue}`));
  const { page, faults } = await browser.newPage(screen);
  const extension = via && (await injectWallet(page, wallet, via));
  await page.goto(new URL(url).pathname);
  const click = (name) => page.getByRole('button', { name }).click();
  const see = (text) => page.getByText(text).filter({ visible: true }).first().waitFor();
  return { who, wallet, url, page, faults, extension, click, see };
}

it('links a key after a wrong limit and a rejected signature, and then calls the link used', async () => {
  const { who, page, faults, extension, click, see } = await visit();
  await see('If someone sent you this link, stop.');
  expect(await inspect(page, 'connect')).toEqual([]);

  await page.getByLabel('Per order').fill('-1');
  await click('Connect with Test Wallet');
  await see('Per order:');
  await page.getByLabel('Per order').fill('750');
  extension.rejecting = true;
  await click('Connect with Test Wallet');
  await see('You declined in your wallet');
  extension.rejecting = false;
  await click('Connect with Test Wallet');
  await see('Hyperliquid is connected');
  expect(await inspect(page, 'done')).toEqual([]);

  await world.idle();
  expect(who.last().text).toContain('$750.00 an order');
  expect((await who.confirm('/buy BTC $100')).text).toContain('Filled');
  await page.reload();
  await see('It has already been used');

  await page.goto(new URL(linkIn(await who.say('/disconnect'))).pathname);
  expect(await inspect(page, 'revoke')).toEqual([]);
  await click('Connect with Test Wallet');
  await see('key is revoked');
  expect(faults).toEqual([]);
});

it('offers wallet apps and Copy link where there is no wallet', async () => {
  const screen = {
    ...PHONE,
    viewport: { width: 320, height: 640 },
    colorScheme: 'dark',
    permissions: ['clipboard-read', 'clipboard-write'],
  };
  const { url, page, click, see } = await visit({ via: null, language: 'ja', screen });
  const metaMask = page.getByRole('link', { name: 'MetaMask' });
  expect(await metaMask.getAttribute('href')).toBe(url.replace('https://', 'https://link.metamask.io/dapp/'));
  expect(await inspect(page, 'no-wallet')).toEqual([]);
  await click('リンクをコピー');
  await see('コピーしました');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(url);
});

it('switches chain, and after a lost answer and a reload finishes without signing again', async () => {
  const { page, extension, click, see } = await visit({ venue: 'example', via: 'window' });
  await page.route('**/complete', (route) => route.abort(), { times: 1 });
  await click('Connect with your wallet');
  await see('No answer came from the bot');
  await page.reload();
  await click('Try again');
  await see('Example is connected');
  expect(extension).toMatchObject({ chainId: '0x38', signed: 2 });
});

it('keeps the address to register and what was typed across a reload, and names the wrong field', async () => {
  const screen = { viewport: { width: 1100, height: 800 }, colorScheme: 'dark' };
  const { wallet, page, faults, click, see } = await visit({ venue: 'example', screen });
  await page.getByRole('link', { name: 'Add it at the venue' }).click();
  await click('Continue');
  expect(await page.locator('[aria-current=true]').textContent()).toBe('Add it at the venue');
  const address = await page.locator('.copy code').textContent();
  await click('Check and finish');
  await see('Wallet: This is required.');
  await page.getByLabel('Wallet').fill(` ${wallet.address} `);

  await page.reload();
  expect(await page.locator('.copy code').textContent()).toBe(address);
  await click('Check and finish');
  await see('Wallet: Hyperliquid has not confirmed');
  await page.mouse.move(0, 0);
  expect(await inspect(page, 'register')).toEqual([]);
  world.venues.example.approve(wallet.address, address);
  await click('Check and finish');
  await see('Example is connected');
  expect(faults).toEqual([]);
});
