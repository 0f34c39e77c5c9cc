import { expect, it, onTestFinished } from 'vitest';
import { injectWallet, inspect, startBrowser } from '../support/browser.ts';
import { linkIn } from '../support/person.ts';
import { newWallet } from '../support/wallet.ts';
import { pageOf, useSera } from '../venues/sera/support.ts';

const { world, fake } = useSera();

it('links Sera, then signs one swap and its permit in the wallet', async () => {
  const browser = await startBrowser(world.app.fetch);
  onTestFinished(() => browser.close());
  const [ann, wallet] = [world.person(), newWallet()];
  fake().give(wallet.address, '500', 'USDC', 'wallet');
  const { page, faults } = await browser.newPage();
  const extension = await injectWallet(page, wallet);

  await page.goto(new URL(linkIn(await ann.say('/connect sera'))).pathname);
  await page.getByRole('button', { name: 'Connect with Test Wallet' }).click();
  await page.getByText('Sera is connected').waitFor();
  await world.idle();

  await page.goto(new URL(pageOf(await ann.say('/swap 100 USDC to EURC'))).pathname);
  await page.getByText('79.84 EURC').waitFor();
  const sign = page.getByRole('button', { name: 'Sign with Test Wallet' });
  extension.rejecting = true;
  await sign.click();
  await page.getByText('You declined').waitFor();
  expect(await inspect(page, 'sera-sign')).toEqual([]);
  expect(fake().executed).toEqual([]);

  extension.rejecting = false;
  await sign.click();
  await page.getByRole('heading', { name: 'Signed' }).waitFor();
  await world.idle();
  expect(ann.last().text).toContain('Filled');
  await page.reload();
  await page.getByText('already been signed').waitFor();
  expect([extension.signed, fake().executed.length, faults]).toEqual([3, 1, []]);
}, 60_000);
