import { expect } from 'vitest';
import type { FakeAster } from '../../fakes/aster/index.ts';
import { linkIn } from '../../support/person.ts';
import { postStep, signAll, type Wallet } from '../../support/wallet.ts';
import type { Person, World } from '../../support/world.ts';

/** Gets as far as the address that the page shows. `finish` presses its last button. */
export async function openLink(world: World, person: Person, wallet: Wallet) {
  const url = linkIn(await person.say('/connect aster'));
  const prepared = await postStep(world.app.fetch, url, 'prepare', { address: wallet.address, chainId: 56 });
  const { copy, sign } = await prepared.json();
  const finish = async (signer = wallet) =>
    postStep(world.app.fetch, url, 'complete', { signatures: await signAll(signer, sign) });
  return { address: copy[0].value, finish };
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
