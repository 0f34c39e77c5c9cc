import { expect } from 'vitest';
import type { FakeAster } from '../../fakes/aster/index.ts';
import { linkIn } from '../../support/person.ts';
import { postStep, type Wallet } from '../../support/wallet.ts';
import type { Person, World } from '../../support/world.ts';

/** Gets as far as the address that the page shows. `finish` presses its last button. */
export async function openLink(world: World, person: Person, wallet: Wallet) {
  const url = linkIn(await person.say('/connect aster'));
  const prepared = await postStep(world.app.fetch, url, 'prepare', { address: wallet.address, chainId: 56 });
  const [address] = (await prepared.text()).match(/0x[0-9a-f]{40}/i) ?? [''];
  return { address, finish: () => postStep(world.app.fetch, url, 'complete', {}) };
}

export async function register(world: World, person: Person, wallet: Wallet) {
  const fake = world.venues.aster as FakeAster;
  fake.fund(wallet.address);
  const { address, finish } = await openLink(world, person, wallet);
  fake.approve(wallet.address, address);
  expect(await (await finish()).json()).toEqual({ ok: true });
  await world.idle();
  return address;
}
