import { expect, it, onTestFinished } from 'vitest';
import { injectWallet, inspect, startBrowser } from '../support/browser.ts';
import { linkIn } from '../support/person.ts';
import { newWallet } from '../support/wallet.ts';
import { SEPOLIA, useDerive } from '../venues/derive/desk.ts';

const { world, fake } = useDerive();

it('links with two signatures on the right chain, grants transfers when ticked, and revokes', async () => {
  const browser = await startBrowser(world.app.fetch);
  onTestFinished(() => browser.close());
  const [ann, wallet] = [world.person(), newWallet()];
  fake().fund(wallet.address);
  const { page, faults } = await browser.newPage();
  const extension = await injectWallet(page, wallet);
  const scopes = () => [...fake().state.keys.values()].map((key) => key.scopes);
  async function finish(text: string) {
    await page.getByRole('button', { name: 'Connect with Test Wallet' }).click();
    await page.getByText(text).filter({ visible: true }).first().waitFor();
    await world.idle();
  }

  await page.goto(new URL(linkIn(await ann.say('/connect derive'))).pathname);
  const box = page.getByLabel('move USDC between my own subaccounts');
  expect(await box.isChecked()).toBe(false);
  await box.check();
  expect(await inspect(page, 'derive')).toEqual([]);
  await finish('Derive is connected');
  expect([extension.signed, Number(extension.chainId)]).toEqual([2, SEPOLIA]);
  expect(scopes()).toEqual([['trade:all', 'transfer:existing_subaccount']]);

  await page.goto(new URL(linkIn(await ann.say('/disconnect'))).pathname);
  await finish('key is revoked');
  expect(scopes()).toEqual([[]]);
  expect(faults).toEqual([]);
});
