import { expect, it, onTestFinished } from 'vitest';
import { type FakeGrvt, startFakeGrvt } from '../fakes/grvt/index.ts';
import { inspect, PHONE, startBrowser } from '../support/browser.ts';
import { linkIn } from '../support/person.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld({ venues: { grvt: startFakeGrvt } });

it('keeps the signer address across a reload, marks the wrong field, and needs no wallet', async () => {
  const browser = await startBrowser(world.app.fetch);
  onTestFinished(() => browser.close());
  const { page } = await browser.newPage(PHONE);
  await page.goto(new URL(linkIn(await world.person().say('/connect grvt'))).pathname);
  await page.getByRole('button', { name: 'Continue' }).click();
  const address = String(await page.locator('.copy code').textContent());
  const apiKey = (world.venues.grvt as FakeGrvt).createKey('8123456789012345', address);
  await page.reload();
  expect(await page.locator('.copy code').textContent()).toBe(address);

  const id = page.getByLabel('Trading account (sub-account) id');
  const finish = page.getByRole('button', { name: 'Check and finish' });
  await page.getByLabel('API key', { exact: true }).fill(apiKey);
  await id.fill('42');
  await finish.click();
  await page.getByText('not for this trading account id').waitFor();
  expect(await id.getAttribute('aria-invalid')).toBe('true');
  await page.mouse.move(0, 0);
  expect(await inspect(page, 'grvt')).toEqual([]);
  await id.fill('8123456789012345');
  await finish.click();
  await page.getByText('GRVT is connected').waitFor();
});
