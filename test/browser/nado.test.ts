import { expect, it, onTestFinished } from 'vitest';
import { type FakeNado, startFakeNado } from '../fakes/nado/index.ts';
import { injectWallet, inspect, PHONE, startBrowser } from '../support/browser.ts';
import { linkIn } from '../support/person.ts';
import { newWallet } from '../support/wallet.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld({ venues: { nado: startFakeNado } });

it('warns of a taken slot before any signature, and links another subaccount with one', async () => {
  const browser = await startBrowser(world.app.fetch);
  onTestFinished(() => browser.close());
  const [ann, wallet, fake] = [world.person(), newWallet(), world.venues.nado as FakeNado];
  const [owner, oneClick] = [wallet.address.toLowerCase(), newWallet().address.toLowerCase()];
  for (const name of [owner, `${owner}/bot`]) fake.fund(name);
  fake.state.signers.set(owner, oneClick);
  const { page } = await browser.newPage(PHONE);
  const extension = await injectWallet(page, wallet, 'eip6963');
  await page.goto(new URL(linkIn(await ann.say('/connect nado'))).pathname);
  await page.getByText('Withdraw to your own wallet').waitFor();
  const connect = page.getByRole('button', { name: 'Connect with Test Wallet' });

  await connect.click();
  await page.getByText('This subaccount already has a key').waitFor();
  expect([extension.signed, await inspect(page, 'nado')]).toEqual([0, []]);
  await page.getByRole('button', { name: 'Start over' }).click();
  await page.getByLabel('Subaccount name').fill('bot');
  await connect.click();
  await page.getByText('Nado is connected').waitFor();
  expect([extension.signed, fake.state.signers.get(owner)]).toEqual([1, oneClick]);
  await world.idle();
  expect((await ann.confirm('/buy BTC $100')).text).toContain('Filled');
});
