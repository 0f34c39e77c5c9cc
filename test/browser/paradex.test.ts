import { expect, it, onTestFinished } from 'vitest';
import { accountOf, type FakeParadex, startFakeParadex } from '../fakes/paradex/index.ts';
import { inspect, PHONE, startBrowser } from '../support/browser.ts';
import { linkIn } from '../support/person.ts';
import { newWallet } from '../support/wallet.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld({ venues: { paradex: startFakeParadex } });

it('numbers the steps, refuses a main key by its field, and then links a subkey', async () => {
  const browser = await startBrowser(world.app.fetch);
  onTestFinished(() => browser.close());
  const [ann, account, fake] = [world.person(), accountOf(newWallet()), world.venues.paradex as FakeParadex];
  fake.fund(account);
  const { page } = await browser.newPage(PHONE);
  await page.goto(new URL(linkIn(await ann.say('/connect paradex'))).pathname);
  const next = page.getByRole('button', { name: 'Continue' });
  if (await next.isVisible()) await next.click();
  await page.getByLabel('Paradex address').fill(account);
  expect(await page.locator('ol > li').count()).toBe(3);

  async function submit(key: string) {
    await page.getByLabel('Subkey private key').fill(key);
    await page.getByRole('button', { name: 'Check and finish' }).click();
  }
  await submit(fake.exportMainKey(account));
  await page.getByText('Subkey private key: That is the main key').waitFor();
  expect(await inspect(page, 'paradex')).toEqual([]);
  await submit(fake.addSubkey(account));
  await page.getByText('Paradex is connected').waitFor();
  await world.idle();
  expect((await ann.confirm('/buy BTC $100')).text).toContain('Filled');
});
