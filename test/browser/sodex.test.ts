import { expect, it, onTestFinished } from 'vitest';
import { startFakeSodex } from '../fakes/sodex/index.ts';
import { injectWallet, inspect, PHONE, startBrowser } from '../support/browser.ts';
import { linkIn } from '../support/person.ts';
import { newWallet } from '../support/wallet.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld({ venues: { sodex: startFakeSodex } });

it('asks for a deposit first, then links SoDEX with one signature', async () => {
  const browser = await startBrowser(world.app.fetch);
  onTestFinished(() => browser.close());
  const [ann, wallet] = [world.person(), newWallet()];
  const { page } = await browser.newPage(PHONE);
  const extension = await injectWallet(page, wallet, 'eip6963');
  await page.goto(new URL(linkIn(await ann.say('/connect sodex'))).pathname);
  const connect = page.getByRole('button', { name: 'Connect with Test Wallet' });

  await connect.click();
  await page.getByText('has no SoDEX account').waitFor();
  expect(await inspect(page, 'sodex')).toEqual([]);
  world.venues.sodex.fund(wallet.address);
  await connect.click();
  await page.getByText('SoDEX is connected').waitFor();
  expect(extension.signed).toBe(1);
  await world.idle();
  expect((await ann.confirm('/buy BTC $100')).text).toContain('Filled');
});
