import { type FakeDerive, startFakeDerive } from '../../fakes/derive/index.ts';
import { newWallet } from '../../support/wallet.ts';
import { type Platform, useWorld } from '../../support/world.ts';

export const SEPOLIA = 11_155_111;

export function useDerive() {
  const world = useWorld({ venues: { derive: startFakeDerive } });
  const fake = () => world.venues.derive as FakeDerive;

  return {
    world,
    fake,

    /** The name of an option of the nearer expiry, from its end: `3500-C`. */
    option: (end: string, coin = 'ETH') =>
      fake().state.exchange.listings.find(({ name }) => name.startsWith(coin) && name.endsWith(`-${end}`))?.name ?? '',

    /** A person with $10,000 in one subaccount that trades BTC and ETH. */
    async trader({
      transfers = false,
      platform = 'telegram' as Platform,
      userId = undefined as string | undefined,
    } = {}) {
      const person = world.person(platform, { userId });
      const options = transfers ? { transfers: 'true' } : {};
      const wallet = await world.connect(person, 'derive', newWallet(), { chainId: SEPOLIA, options });
      const owner = wallet.address.toLowerCase();
      const [first] = fake().state.subaccountsOf(owner);
      const key = [...fake().state.keys.values()].find((each) => each.wallet === owner);
      const executed = () => fake().executed.filter((each) => each.signer === key?.address);
      return { ...person, wallet, owner, first, key, executed };
    },
  };
}
