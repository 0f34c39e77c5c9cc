import { expect, it } from 'vitest';
import { labels } from '../support/person.ts';
import { PLATFORMS, useWorld } from '../support/world.ts';

const world = useWorld();

it.each(PLATFORMS)('applies typed and pressed settings on %s', async (platform) => {
  const ann = world.person(platform);
  await ann.say('/settings Slippage 1% presets $300, 20 1k fills silent');
  expect(labels(await ann.say('/buy BTC'))).toEqual(['$20', '$300', '$1,000']);
  expect((await ann.say('/buy BTC $100')).text).toMatch(/Worst price.*\(1%\)/);
  const card = await ann.press(await ann.press(await ann.say('/settings'), 'Margin warnings'), 'Off');
  expect(card.text).toMatch(/Fill notices\W+Silent\W+Margin warnings\W+Off\W+Liquidation notices\W+On/);
});

it.each([
  ['slippage 6%', 'at most 5%'],
  ['slippage 0', 'not above zero'],
  ['presets 25,100,500', 'one amount or several'],
  ['presets 1 2 3 4 5 6 7', 'at most 6'],
  ['slippage 1% fills loud', 'on, silent or off'],
  ['colour blue', '“colour” is not a setting'],
])('refuses /settings %s and changes nothing', async (text, cause) => {
  const ann = world.person();
  expect((await ann.say(`/settings ${text}`)).text).toContain(cause);
  expect(await world.sql`select settings from users where id = ${ann.id}`).toEqual([{ settings: {} }]);
});
