import { afterAll, beforeAll, expect, it } from 'vitest';
import { DAY } from '../../src/lib/time.ts';
import { inspect, PHONE, startBrowser } from '../support/browser.ts';
import { useScoredWorld } from '../support/scores.ts';

const DESKTOP = { viewport: { width: 1280, height: 860 } };
const world = useScoredWorld();
let browser;
beforeAll(async () => {
  for (const lean of [-2.5, 0.4, 2.2]) {
    world.sosovalue.state.leans.BTC = lean;
    await world.skip(DAY);
    await world.tick();
  }
  browser = await startBrowser(world.app.fetch);
});
afterAll(() => browser.close());

it.each([
  ['desktop-light', { ...DESKTOP, colorScheme: 'light' }],
  ['phone-dark', { ...PHONE, colorScheme: 'dark', locale: 'ja-JP' }],
])('has accessible pages on %s', { timeout: 120_000 }, async (name, screen) => {
  const { page, faults } = await browser.newPage({ ...screen, reducedMotion: 'reduce' });
  for (const path of ['/', '/how-it-works', '/asset/BTC', '/bubbles']) {
    await page.goto(path);
    expect(await inspect(page, `scores${path.replaceAll('/', '-')}-${name}`), path).toEqual([]);
  }
  expect(await page.evaluate(() => document.getAnimations().length)).toBe(0);

  await page.locator('.cloud a', { hasText: 'BTC' }).click();
  const { x, y, width, height } = await page.getByRole('dialog', { name: 'Bitcoin' }).boundingBox();
  expect([Math.round(x + width), Math.round(y + height)]).toEqual(Object.values(screen.viewport));
  expect({ sheet: x === 0, drawer: y === 0 }).toEqual({ sheet: name === 'phone-dark', drawer: name !== 'phone-dark' });
  expect(await inspect(page, `scores-drawer-${name}`)).toEqual([]);
  await page.mouse.click(5, 5);
  expect(await page.getByRole('dialog').count()).toBe(0);
  expect(faults).toEqual([]);
  await page.close();
});

it('opens and closes a coin by keyboard, and gives the focus back', async () => {
  const { page } = await browser.newPage(DESKTOP);
  await page.goto('/bubbles');
  const link = page.getByRole('link', { name: new RegExp(`Ethereum.*Sell ${(await world.scores()).ETH.score}`) });
  await link.press('Enter');
  expect(await page.getByRole('dialog').innerText()).toMatch(/ETF flow\s+67% of the weight\s+-\$140M/);
  await page.keyboard.press('Escape');
  expect(await link.evaluate((element) => element === document.activeElement)).toBe(true);
  await page.close();
});

it('leads to the bot, and to a coin and its history, without script', async () => {
  const { page } = await browser.newPage({ ...PHONE, javaScriptEnabled: false });
  await page.goto('/');
  expect(await page.getByRole('link', { name: 'Open in Telegram' }).getAttribute('href')).toMatch(
    /^https:\/\/t\.me\/\w+$/,
  );
  await page.getByRole('link', { name: 'See the scores' }).click();
  await page.getByRole('link', { name: /Bitcoin/ }).click();
  await page.waitForURL('**/asset/BTC');
  expect(await page.locator('tbody tr').count()).toBe(3);
});
