import type { Chain } from '../fakes/chain/index.ts';
import { linkIn } from '../support/person.ts';
import { postStep, signAll, type Wallet } from '../support/wallet.ts';
import type { Person, World } from '../support/world.ts';

/** Does what the link page does for a venue on a chain. Gives the stored key. */
export async function linkOnChain(world: World, venue: string, person: Person, wallet: Wallet, options = {}) {
  const chain: Chain = world.venues[venue].chain;
  const url = linkIn(await person.say(`/connect ${venue}`));
  async function step(name: 'prepare' | 'complete', body: object) {
    const answer = await (await postStep(world.app.fetch, url, name, body)).json();
    if (answer.error) throw new Error(`Linking failed: ${answer.error}`);
    for (const { transaction } of answer.send ?? []) await chain.transact(wallet.address, transaction);
    return answer;
  }

  const { sign } = await step('prepare', { address: wallet.address, chainId: chain.chainId, options });
  await step('complete', { signatures: await signAll(wallet, sign) });
  await world.idle();
  const [key] =
    await world.sql`select * from keys where user_id = ${person.id} and venue = ${venue} and status = 'active'`;
  return key;
}

/** With $10,000 deposited. */
export async function linkKuru(world: World, person: Person, wallet: Wallet) {
  await world.venues.kuru.fund(wallet.address);
  const key = await linkOnChain(world, 'kuru', person, wallet, { USDC: '10,000' });
  world.venues.kuru.noteKey(key.signer, key.profile.account);
  return key;
}
