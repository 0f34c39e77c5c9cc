import { accountOf, type FakeParadex } from '../../fakes/paradex/index.ts';
import { linkIn } from '../../support/person.ts';
import { postStep, type Wallet } from '../../support/wallet.ts';
import type { Person, World } from '../../support/world.ts';

export async function paste(world: World, person: Person, credentials: { account: string; privateKey: string }) {
  const url = linkIn(await person.say('/connect paradex'));
  const response = await postStep(world.app.fetch, url, 'complete', { credentials });
  await world.idle();
  return response.json();
}

/** Funds the wallet's account, makes a subkey and pastes it. */
export async function linkParadex(world: World, person: Person, wallet: Wallet) {
  const [fake, account] = [world.venues.paradex as FakeParadex, accountOf(wallet)];
  fake.fund(account);
  const answer = await paste(world, person, { account, privateKey: fake.addSubkey(account) });
  if (!answer.ok) throw new Error(`Linking failed: ${answer.error}`);
}
