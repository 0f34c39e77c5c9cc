import { DelegationManager } from '@metamask/delegation-abis';
import { decodeErrorResult, encodeFunctionData, erc20Abi, pad, slice } from 'viem';
import { beforeAll, describe, expect, it } from 'vitest';
import { DAY } from '../../src/lib/time.ts';
import { redeem, revokeEverything } from '../../src/venues/chain/delegation.ts';
import { grantFor, grantsOf } from '../../src/venues/chain/grant.ts';
import { createLinking } from '../../src/venues/chain/link.ts';
import { createNode } from '../../src/venues/chain/node.ts';
import { transmit } from '../../src/venues/transmit.ts';
import { compile } from '../fakes/chain/index.ts';
import { MARGIN, MARKETS, startFakeKuru, USDC } from '../fakes/kuru/index.ts';
import { linkIn } from '../support/person.ts';
import { completeLink, newWallet, postStep, signAll } from '../support/wallet.ts';
import { useWorld } from '../support/world.ts';
import { linkKuru } from './support.ts';

const world = useWorld({ venues: { kuru: startFakeKuru } });
const kuru = () => world.venues.kuru;
const stranger = newWallet().address;
const call = (to, abi, functionName, args) => ({ to, data: encodeFunctionData({ abi, functionName, args }) });
const MARKET = MARKETS['ETH/USDC'].address;
/** `addBuyOrder`: 0.01 ETH at 3,000. */
const order = {
  to: MARKET,
  data: `0xa09e9040${[30_000_000, 1e8, 0].map((n) => n.toString(16).padStart(64, '0')).join('')}`,
};

/** What the contracts say when `from` makes the call under `grant`. */
async function verdict(from, grant, inner) {
  const { to, data } = redeem([grant], [inner]);
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'eth_call', params: [{ from, to, data }, 'latest'] });
  const { error } = (await kuru().chain.forward(body)).json;
  if (!error) return 'runs';
  const { errorName, args } = decodeErrorResult({ abi: DelegationManager, data: error.data });
  return errorName === 'Error' ? args[0] : errorName;
}

async function trader() {
  const [person, wallet] = [world.person(), newWallet()];
  const { signer, profile } = await linkKuru(world, person, wallet);
  const [grant] = grantsOf(profile);
  return { ...person, wallet, signer, grant, tries: (inner) => verdict(signer, grant, inner) };
}

describe('a grant for Kuru', () => {
  let ann;
  beforeAll(async () => {
    ann = await trader();
  });

  it('lets the key place an order, and nobody else', async () => {
    expect(await ann.tries(order)).toBe('runs');
    expect(await verdict(stranger, ann.grant, order)).toBe('InvalidDelegate');
  });

  it.each([
    ['a transfer', () => call(USDC, erc20Abi, 'transfer', [stranger, 1n])],
    ['an approval', () => call(USDC, erc20Abi, 'approve', [stranger, 1n])],
    ['a withdrawal', () => call(MARGIN, kuru().marginAbi, 'withdraw', [1n, USDC])],
    ['a change to the grants', revokeEverything],
  ])('reverts %s', async (_, inner) => {
    expect(await ann.tries(inner())).toBe('AllowedTargetsEnforcer:target-address-not-allowed');
  });

  it('reverts another method of the market, any value, and a grant stripped of its limits', async () => {
    expect(await ann.tries(call(MARKET, erc20Abi, 'decimals', []))).toBe('AllowedMethodsEnforcer:method-not-allowed');
    expect(await ann.tries({ ...order, value: 1n })).toBe('ValueLteEnforcer:value-too-high');
    expect(await verdict(ann.signer, { ...ann.grant, caveats: [] }, order)).toBe('InvalidERC1271Signature');
  });

  it("is revoked from chat, which leaves the wallet's other key working and returns the gas to the wallet", async () => {
    const bob = await trader();
    const other = world.person('discord');
    await linkKuru(world, other, bob.wallet);
    const url = linkIn(await bob.say('/disconnect kuru'));
    const wrong = await completeLink(world.app.fetch, url, newWallet(), { chainId: 10_143 });
    expect((await wrong.json()).error).toContain('Connect that wallet');
    await completeLink(world.app.fetch, url, bob.wallet, { chainId: 10_143 });
    expect(await bob.tries(order)).toBe('CannotUseADisabledDelegation');
    expect((await other.confirm('/buy ETH $100')).text).toContain('Filled');

    const balances = () =>
      Promise.all([bob.signer, bob.wallet.address].map((address) => kuru().chain.client.getBalance({ address })));
    const status = async () => (await world.sql`select status from keys where signer = ${bob.signer}`)[0].status;
    const [gas, before] = await balances();
    await kuru().setDown('502');
    await world.tick();
    expect(await status()).toBe('disabled');
    await kuru().heal();
    await world.tick();
    await world.tick();
    const [left, after] = await balances();
    expect([left, await status()]).toEqual([0n, 'erased']);
    expect(Number(after - before) / Number(gas)).toBeGreaterThan(0.98);
  });

  it('is not stored if the wallet signed anything but what the server built', async () => {
    const url = linkIn(await world.person().say('/connect kuru'));
    const body = { address: ann.wallet.address, chainId: 10_143 };
    const { sign } = await (await postStep(world.app.fetch, url, 'prepare', body)).json();
    sign[0].typedData.message.caveats.pop();
    const answer = await postStep(world.app.fetch, url, 'complete', { signatures: await signAll(ann.wallet, sign) });
    expect((await answer.json()).error).toContain('not from the connected wallet');
  });
});

it('pins the recipient of a router, whose approval the owner makes', async () => {
  const { chain, url, tokenAbi } = kuru();
  const { Payer } = compile(new URL('Payer.sol', import.meta.url));
  const [router, wallet] = [newWallet().address, newWallet()];
  await Promise.all([chain.install(router, Payer.code), chain.giveCoins(wallet.address)]);
  const pay = (recipient) => call(router, Payer.abi, 'pay', [USDC, recipient, 5n]);
  const protocol = {
    scopes: async (account) => [
      { targets: [MARKET], selectors: ['0x23afbff3'] },
      { targets: [router], selectors: [slice(pay(account).data, 0, 4)], pins: [{ offset: 36, value: pad(account) }] },
    ],
    setUp: async () => [call(USDC, erc20Abi, 'approve', [router, 5n])],
    deposit: async (_, account) => [{ transaction: call(USDC, tokenAbi, 'mint', [account, 5n]) }],
    powers: { can: [] },
    typicalGas: 500_000n,
  };
  const node = createNode({ apiUrl: url, http: (request) => transmit(request, 20_000) }, { id: chain.chainId });
  const [method] = createLinking(node, protocol, world.clock).methods;

  const draft = await method.prepare({ wallet, options: {}, expiresAt: world.clock() + DAY });
  for (const { transaction } of draft.send) await chain.transact(wallet.address, transaction);
  const { signer, profile, send } = await method.complete(draft, { signatures: await signAll(wallet, draft.sign) });
  for (const { transaction } of send) await chain.transact(wallet.address, transaction);

  const grant = grantFor(profile, pay(profile.account));
  expect(await verdict(signer, grant, pay(profile.account))).toBe('runs');
  expect(await verdict(signer, grant, pay(stranger))).toBe('AllowedCalldataEnforcer:invalid-calldata');
  expect(() => grantFor(profile, pay(stranger))).toThrow('does not cover');
});

it('reverts everything once the grant has expired', async () => {
  const ann = await trader();
  await world.skip(89 * DAY);
  expect(await ann.tries(order)).toBe('runs');
  await world.skip(2 * DAY);
  expect(await ann.tries(order)).toBe('TimestampEnforcer:expired-delegation');
});
