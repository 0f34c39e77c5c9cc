import { DelegationManager } from '@metamask/delegation-abis';
import { decodeErrorResult, encodeFunctionData } from 'viem';
import { beforeEach, expect, onTestFinished } from 'vitest';
import { exitPage } from '../../scripts/bundle.js';
import { redeem } from '../../src/venues/chain/delegation.ts';
import { grantsOf } from '../../src/venues/chain/grant.ts';
import { injectWallet, inspect, PHONE, startBrowser } from '../support/browser.ts';
import { newWallet } from '../support/wallet.ts';
import { linkOnChain } from './support.ts';

export const callTo = (to, abi, functionName, args) => ({ to, data: encodeFunctionData({ abi, functionName, args }) });

/** Links with 10,000 of the venue's dollar token deposited. */
export const linker = (id: string, dollars: string) => async (world, person, wallet) => {
  await world.venues[id].fund(wallet.address);
  const key = await linkOnChain(world, id, person, wallet, { [dollars]: '10,000' });
  world.venues[id].noteKey(key);
  return key;
};

/** Skips the conformance cases that ask for what the venue does not have. */
export const without = (...names: string[]) =>
  beforeEach(({ task, skip }) => skip(names.some((name) => task.name.startsWith(name))));

export async function traderOn(world, id: string, dollars: string) {
  const [person, wallet, fake] = [world.person(), newWallet(), world.venues[id]];
  await fake.setPrice('', 3500);
  const { signer, profile } = await linker(id, dollars)(world, person, wallet);

  /** What the chain says to the call under each of the key's grants, without repeats. */
  async function verdicts(call) {
    const all = grantsOf(profile).map(async (grant) => {
      const { to, data } = redeem([grant], [call]);
      const params = [{ from: signer, to, data }, 'latest'];
      const { error } = (
        await fake.chain.forward(JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'eth_call', params }))
      ).json;
      return error ? decodeErrorResult({ abi: DelegationManager, data: error.data }).args[0].split(':')[1] : 'runs';
    });
    return [...new Set(await Promise.all(all))].sort();
  }
  return { ...person, wallet, account: profile.account, verdicts, last: () => fake.executed.at(-1) };
}

/** Revokes, cancels and withdraws on the static exit page, with no bot. */
export async function leave({ chain }, wallet, place: string) {
  const file = await exitPage();
  const browser = await startBrowser(async () => new Response(file, { headers: { 'content-type': 'text/html' } }));
  onTestFinished(() => browser.close());
  const { page, faults } = await browser.newPage(PHONE);
  await injectWallet(page, wallet);
  await page.exposeFunction(
    'askChain',
    async (call) => (await chain.forward(JSON.stringify({ jsonrpc: '2.0', id: 1, ...call }))).json,
  );
  await page.addInitScript(() =>
    addEventListener('eip6963:announceProvider', ({ detail: { provider } }) => {
      const { request } = provider;
      provider.request = (call) =>
        /^eth_(call|get|send)/.test(call.method)
          ? window.askChain(call).then(({ result, error }) => (error ? Promise.reject(error) : result))
          : request(call);
    }),
  );
  await page.goto('/');
  await page.getByLabel('Venue and network').selectOption(place);
  await page.getByRole('button', { name: 'Connect with Test Wallet' }).click();
  await page.locator('dd').first().waitFor();
  expect(await inspect(page, `exit-${chain.chainId}`)).toEqual([]);
  for (const [name, done] of [
    ['Revoke all keys', 'Every key is revoked'],
    ['Cancel all orders', 'The orders are cancelled'],
    ['Withdraw everything', 'The funds are in your wallet'],
  ]) {
    await page.getByRole('button', { name }).click();
    await page.getByText(done).waitFor();
  }
  expect(faults).toEqual([]);
}
