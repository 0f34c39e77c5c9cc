import { afterEach, beforeEach } from 'vitest';
import type { Action } from '../../../src/venues/action.ts';
import type { StartFakeVenue } from '../../fakes/venue.ts';
import type { Wallet } from '../../support/wallet.ts';
import { newWallet } from '../../support/wallet.ts';
import { type Person, type Platform, useWorld, type World } from '../../support/world.ts';

/** What the suite has to be told about a venue. */
export interface Subject {
  id: string;
  start: StartFakeVenue;
  /** What the venue's documentation says that it takes. The adapter has to agree. */
  actions: Action['type'][];
  /** A market that the fake lists, and its usual price. The default is the ETH perp at 3,500. */
  market?: { symbol: string; base: string; price: number; kind: 'perp' | 'spot' };
  /** A spot market besides, if there is one. */
  spot?: string;
  /** Funds the wallet and links it as a user would. The default is one visit to the page, with signatures only. */
  link?(world: World, person: Person, wallet: Wallet): Promise<unknown>;
  /** The account as the fake's controls name it. The default is the wallet's address. */
  ownerOf?(wallet: Wallet): string;
  /** `site`: the user has to remove the key on the venue's own site. */
  revokes: 'page' | 'site';
  /** The chain that the wallet has to be on to revoke, where the venue cares. */
  chainId?: number;
  /** Seconds after which an order that never arrived can be proven absent. Without it, the venue offers no proof. */
  provesAbsenceAfter?: number;
  env?: Record<string, string>;
}

export type Bench = ReturnType<typeof useBench>;

/** A world with the venue in it, healed and at its usual price before each test. */
export function useBench(subject: Subject) {
  const { id, market = { symbol: 'ETH', base: 'ETH', price: 3500, kind: 'perp' } } = subject;
  const world = useWorld({ venues: id === 'hyperliquid' ? {} : { [id]: subject.start }, env: subject.env });
  const fake = () => world.venues[id];
  const link = (person: Person, wallet: Wallet) =>
    subject.link ? subject.link(world, person, wallet) : world.connect(person, id, wallet);

  async function later(seconds: number) {
    await world.skip(seconds * 1000);
    await world.tick();
  }

  beforeEach(async () => {
    fake().setPrice(market.base, market.price);
    await world.skip(3000);
  });
  afterEach(() => fake().heal());

  return {
    ...subject,
    market,
    world,
    fake,
    link,
    later,
    /** The usual price times `factor`, to four digits so that any tick divides it. */
    at: (factor: number) => Number((market.price * factor).toPrecision(4)),

    /** Ticks until `done`, for at most `seconds` of the bot's time. */
    async until(done: () => boolean, seconds = 30) {
      for (let passed = 0, step = 4; !done() && passed < seconds; passed += step, step *= 2) await later(step);
    },

    async trader(platform: Platform = 'telegram', wallet = newWallet()) {
      const person = world.person(platform);
      await link(person, wallet);
      const owner = (subject.ownerOf?.(wallet) ?? wallet.address).toLowerCase();
      const executed = (type: Action['type'] = 'order') =>
        fake().executed.filter((each) => each.owner === owner && each.type === type);
      return {
        ...person,
        wallet,
        executed,
        position: () => Number(fake().position(owner, market.symbol)),
        keys: () => world.sql`select * from keys where user_id = ${person.id} and venue = ${id} order by created_at`,
      };
    },
  };
}
