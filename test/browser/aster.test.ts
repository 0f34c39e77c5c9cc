import { expect, it, onTestFinished } from 'vitest';
import { type FakeAster, startFakeAster } from '../fakes/aster/index.ts';
import { injectWallet, inspect, PHONE, startBrowser } from '../support/browser.ts';
import { linkIn } from '../support/person.ts';
import { newWallet } from '../support/wallet.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld({ venues: { aster: startFakeAster } });

it('keeps the address to add at Aster over a reload, refuses it while it can withdraw, and asks for one signature', async () => {
  const browser = await startBrowser(world.app.fetch);
  onTestFinished(() => browser.close());
  const [ann, wallet, fake] = [world.person(), newWallet(), world.venues.aster as FakeAster];
  fake.fund(wallet.address);
  const { page } = await browser.newPage(PHONE);
  const extension = await injectWallet(page, wallet, 'eip6963');
  await page.goto(new URL(linkIn(await ann.say('/connect aster'))).pathname);
  await page.getByRole('button', { name: 'Connect with Test Wallet' }).click();
  const address = String(await page.locator('.copy code').textContent());
  await page.reload();
  await page.getByRole('button', { name: 'Connect with Test Wallet' }).click();
  expect(await page.locator('.copy code').textContent()).toBe(address);

  fake.approve(wallet.address, address, { canWithdraw: true });
  await page.getByRole('button', { name: 'Sign in your wallet' }).click();
  await page.getByText('is allowed to withdraw').waitFor();
  await page.mouse.move(0, 0);
  expect(await inspect(page, 'aster')).toEqual([]);
  fake.approve(wallet.address, address);
  await page.getByRole('button', { name: 'Try again' }).click();
  await page.getByText('Aster is connected').waitFor();
  expect(extension.signed).toBe(1);
});
