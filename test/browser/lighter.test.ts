import { afterAll, beforeAll, expect, it } from 'vitest';
import { generateSecret, publicKeyOf } from '../../src/venues/lighter/crypto/schnorr.ts';
import { startFakeLighter } from '../fakes/lighter/index.ts';
import { injectWallet, inspect, startBrowser } from '../support/browser.ts';
import { linkIn } from '../support/person.ts';
import { newWallet } from '../support/wallet.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld({ venues: { lighter: startFakeLighter } });
let browser;
beforeAll(async () => {
  browser = await startBrowser(world.app.fetch);
});
afterAll(() => browser.close());

it('links Lighter with one signature, and then with a pasted key', async () => {
  const [ann, wallet, fake] = [world.person(), newWallet(), world.venues.lighter];
  fake.fund(wallet.address);
  const { page, faults } = await browser.newPage();
  const extension = await injectWallet(page, wallet);
  const visit = async () => page.goto(new URL(linkIn(await ann.say('/connect lighter'))).pathname);
  const see = (text) => page.getByText(text).filter({ visible: true }).first().waitFor();

  await visit();
  await see('Send funds to another address.');
  expect(await inspect(page, 'lighter-sign')).toEqual([]);
  await page.getByRole('button', { name: 'Connect with Test Wallet' }).click();
  await see('Lighter is connected');
  expect(extension.signed).toBe(1);

  const [holder, secret] = [fake.holderOf(wallet.address), generateSecret()];
  holder.slots.set(5, { key: publicKeyOf(secret), nonce: 1 });
  await visit();
  await page.getByRole('link', { name: 'Paste an API key' }).click();
  await page.getByRole('button', { name: 'Continue' }).click();
  await see('make a key with an unused index');
  await page.getByLabel('Account index').fill(`${holder.index}`);
  await page.getByLabel('API private key').fill(secret);
  expect(await inspect(page, 'lighter-import')).toEqual([]);
  await page.getByRole('button', { name: 'Check and finish' }).click();
  await see('Lighter is connected');

  await world.idle();
  await ann.confirm('/buy ETH $100');
  expect(fake.executed).toMatchObject([{ signer: publicKeyOf(secret) }]);
  expect(faults).toEqual([]);
});
