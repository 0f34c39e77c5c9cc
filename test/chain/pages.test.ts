import { erc20Abi, parseEther, zeroAddress } from 'viem';
import { expect, it, onTestFinished } from 'vitest';
import { exitPage } from '../../scripts/bundle.js';
import { MARKETS, startFakeKuru, USDC } from '../fakes/kuru/index.ts';
import { injectWallet, inspect, PHONE, startBrowser } from '../support/browser.ts';
import { linkIn } from '../support/person.ts';
import { newWallet } from '../support/wallet.ts';
import { useWorld } from '../support/world.ts';
import { linkKuru } from './support.ts';

const world = useWorld({ venues: { kuru: startFakeKuru } });
const kuru = () => world.venues.kuru;

/** A page with a wallet that also reads the chain and sends transactions. */
async function open(serve, wallet, screen = PHONE) {
  const browser = await startBrowser(serve);
  onTestFinished(() => browser.close());
  const { page, faults } = await browser.newPage(screen);
  await injectWallet(page, wallet);
  const state = { declines: 0, sent: 0 };
  await page.exposeFunction('askChain', async (call) => {
    if (call.method === 'eth_sendTransaction' && state.declines-- > 0) return { error: { code: 4001 } };
    if (call.method === 'eth_sendTransaction') state.sent++;
    return (await kuru().chain.forward(JSON.stringify({ jsonrpc: '2.0', id: 1, ...call }))).json;
  });
  await page.addInitScript(() =>
    addEventListener('eip6963:announceProvider', ({ detail: { provider } }) => {
      const { request } = provider;
      provider.request = (call) =>
        /^eth_(call|get|send)/.test(call.method)
          ? window.askChain(call).then(({ result, error }) => (error ? Promise.reject(error) : result))
          : request(call);
    }),
  );
  const click = (name) => page.getByRole('button', { name }).click();
  const see = (text) => page.getByText(text).filter({ visible: true }).first().waitFor();
  return { page, faults, state, click, see };
}

it('walks through creating, funding and granting, and asks for gas only once the key is stored', async () => {
  const [ann, wallet] = [world.person(), newWallet()];
  await kuru().fund(wallet.address, '500');
  const { page, faults, state, click, see } = await open(world.app.fetch, wallet);
  await page.goto(new URL(linkIn(await ann.say('/connect kuru'))).pathname);
  await page.getByLabel('Drawdown guard').fill('15');
  await page.getByLabel('USDC to deposit').fill('1,000');
  await click('Connect with Test Wallet');
  await see('Your wallet holds only 500 USDC.');
  await page.getByLabel('USDC to deposit').fill('４００');
  await page.getByLabel('MON to deposit').fill('250.5');
  await click('Connect with Test Wallet');
  await see('Deposit 400 USDC.');
  expect(await inspect(page, 'kuru-steps')).toEqual([]);

  state.declines = 1;
  await click('Continue in your wallet');
  await see('You declined');
  await click('Continue in your wallet');
  await see('for gas to the key');
  expect(await inspect(page, 'kuru-gas')).toEqual([]);
  await world.idle();
  expect((await ann.say('/buy ETH $100')).text).toContain('too little gas');
  await click('Continue in your wallet');
  await see('Kuru is connected');

  expect([state.sent, faults]).toEqual([5, []]);
  expect((await ann.say('/balance')).text).toMatch(/\$400\.00[\s\S]*250\.5/);
  expect((await ann.say('/keys')).buttons.at(-1).url).toBe('https://bot.example.com/exit');
  expect((await ann.say('/limits')).text).toContain('15%');
  expect((await ann.confirm('/buy ETH $100')).text).toContain('Filled');
}, 90_000);

it('gives the owner everything back through the static exit page, with no bot', async () => {
  const [ann, wallet] = [world.person(), newWallet()];
  const { profile } = await linkKuru(world, ann, wallet);
  for (const line of [
    'buy 1 ETH',
    'buy 4000 MON',
    'sell 0.5 ETH at 3600',
    'buy 0.1 ETH at 3400',
    'buy 0.2 ETH at 3400',
  ]) {
    await ann.confirm(`/${line}`);
  }
  const { client } = kuru().chain;
  const coins = await client.getBalance(wallet);

  const file = await exitPage();
  expect(file.length).toBeLessThan(150_000);
  const host = async () => new Response(file, { headers: { 'content-type': 'text/html' } });
  const { page, faults, click, see } = await open(host, wallet);
  const requests = [];
  page.on('request', (request) => request.url().startsWith('http') && requests.push(request.url()));
  await page.goto('/');
  await page.getByLabel('Venue and network').selectOption('Kuru · Monad Testnet');
  await click('Connect with Test Wallet');
  await see(profile.account);
  expect(await page.locator('dd').first().textContent()).toBe('3');
  expect(await inspect(page, 'exit')).toEqual([]);
  await click('Revoke all keys');
  await see('Every key is revoked');
  await click('Cancel all orders');
  await see('The orders are cancelled');
  await click('Withdraw everything');
  await see('The funds are in your wallet');
  await see('Nothing to withdraw');
  expect([faults, requests.length]).toEqual([[], 1]);

  const ETH = MARKETS['ETH/USDC'].token;
  const held = (address) =>
    client.readContract({ address, abi: erc20Abi, functionName: 'balanceOf', args: [wallet.address] });
  // $3,600 was spent, and the fee of 0.03% came off the coins.
  expect([await held(USDC), await held(ETH)]).toEqual([6_400_000_000n, parseEther('0.9997')]);
  expect(Number((await client.getBalance(wallet)) - coins) / 1e18).toBeCloseTo(3998.8, 1);
  for (const token of [USDC, ETH, zeroAddress]) expect(await kuru().deposited(profile.account, token)).toBe(0n);
  await world.sql`update keys set check_at = now() - interval '1 minute' where user_id = ${ann.id}`;
  await world.tick();
  expect(ann.last().text).toContain('no longer accepts your key');
}, 120_000);

it("serves the exit page itself, in the browser's language", async () => {
  const { page, faults, see } = await open(world.app.fetch, newWallet(), { ...PHONE, locale: 'ja-JP' });
  await page.goto('/exit');
  await see('資金を引き出す');
  expect([await inspect(page, 'exit-ja'), faults]).toEqual([[], []]);
});
