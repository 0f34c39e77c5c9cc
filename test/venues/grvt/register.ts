import { expect } from 'vitest';
import type { FakeGrvt } from '../../fakes/grvt/index.ts';
import { linkIn } from '../../support/person.ts';
import { postStep, type Wallet } from '../../support/wallet.ts';
import type { Person, World } from '../../support/world.ts';

/** Too large for a float, as real ids can be. */
export const subAccountOf = ({ address }: Wallet) => String(BigInt(address.slice(0, 18)) | (1n << 63n));

/** Gets as far as the address that the page shows. `finish` presses its last button. */
export async function openLink(world: World, person: Person) {
  const url = linkIn(await person.say('/connect grvt'));
  const { copy } = await (await postStep(world.app.fetch, url, 'prepare', {})).json();
  const finish = async (apiKey: string, subAccountId: string) =>
    (await postStep(world.app.fetch, url, 'complete', { credentials: { apiKey, subAccountId } })).json();
  return { address: copy[0].value, finish };
}

export async function register(world: World, person: Person, wallet: Wallet) {
  const [fake, id] = [world.venues.grvt as FakeGrvt, subAccountOf(wallet)];
  fake.fund(id);
  const { address, finish } = await openLink(world, person);
  const apiKey = fake.createKey(id, address);
  expect(await finish(apiKey, id)).toEqual({ ok: true });
  await world.idle();
  return { id, apiKey };
}
