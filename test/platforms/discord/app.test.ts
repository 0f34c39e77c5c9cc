import { expect, onTestFinished, test } from 'vitest';
import { readConfig } from '../../../src/config/read.ts';
import { listen } from '../../../src/platforms/discord/listen.ts';
import { register } from '../../../src/platforms/discord/register.ts';
import { asPerson, labels } from '../../support/person.ts';
import { useWorld } from '../../support/world.ts';

const SERVER = { id: '500', channel: '501' };

const world = useWorld({ env: { PAPER_PRICES: 'simulated' } });

function member(options = {}) {
  const person = asPerson(world.discord.client({ post: world.app.fetch, ...options }), world.idle);
  async function command(name, values) {
    await person.client.command(name, values);
    await world.idle();
    return person.last();
  }
  return { ...person, command };
}

test('Discord takes the whole menu', async () => {
  const menu = (await world.app.host.chat()).menu();
  await register(readConfig(world.env).discord, menu, undefined);
  expect(world.discord.commands().map(({ name }) => name)).toEqual(menu.map(({ name }) => name));
});

test('named options lead to a private card, which Confirm turns into the receipt', async () => {
  const [ada, bob] = [member({ group: SERVER }), member({ group: SERVER })];
  const card = await ada.command('buy', { amount: '$100', venue: 'paper', market: 'BTC' });
  expect(card.text).toMatch(/Buy .*BTC.*PAPER/);
  await ada.press(card, 'Confirm');
  expect(ada.client.seen()[0].text).toContain('Filled');
  expect(labels(ada.client.seen()[0])).not.toContain('Confirm');
  expect(bob.client.seen()).toEqual([]);
});

test('options with a keyword give the card that the typed line does', async () => {
  const ada = member();
  const named = await ada.command('long', { leverage: '3x', price: '50000', amount: '$100', market: 'BTC' });
  expect(labels(named)).toContain('Confirm');
  expect(named.text).toBe((await ada.say('/long BTC $100 at 50000 3x')).text);
});

test('a half-typed market is completed', async () => {
  const ada = member();
  await ada.say('/price BTC');
  expect(await ada.client.autocomplete('buy', 'market', 'bt')).toContain('BTC');
});

test('a trade goes through over the gateway', async () => {
  const listener = await listen(readConfig(world.env).discord, world.app.host);
  onTestFinished(() => listener.stop());
  const receipt = await member({ post: world.discord.gateway.post }).confirm('/buy BTC $100');
  expect(receipt.text).toContain('Filled');
});

test('an outage during a Confirm is logged without any token', async () => {
  const ada = member();
  const card = await ada.say('/buy BTC $100');
  world.discord.setDown(true);
  onTestFinished(() => world.discord.setDown(false));
  await ada.press(card, 'Confirm');
  await ada.say('/balance');
  expect(world.logs.join()).toContain('Discord answered 502');
  for (const secret of world.discord.secrets()) expect(world.logs.join()).not.toContain(secret);
});
