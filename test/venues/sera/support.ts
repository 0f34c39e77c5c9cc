import { afterEach } from 'vitest';
import { startFakeSera } from '../../fakes/sera/index.ts';
import type { Seen } from '../../support/client.ts';
import { newWallet, signAll } from '../../support/wallet.ts';
import { type Platform, useWorld } from '../../support/world.ts';

export function pageOf({ buttons, text }: Seen): string {
  const url = buttons.find(({ url }) => url?.includes('/sign/'))?.url;
  if (!url) throw new Error(`No signing page in: ${text}`);
  return url;
}

/** A world with Sera in it, put back as it was after each test. */
export function useSera() {
  const world = useWorld({ venues: { sera: startFakeSera } });
  const fake = () => world.venues.sera as Awaited<ReturnType<typeof startFakeSera>>;
  afterEach(async () => {
    Object.assign(fake().state.knobs, { alter: () => {}, settles: true });
    Object.assign(fake().state.perDollar, { EUR: '0.8', JPY: '150' });
    fake().state.health.status = 'healthy';
    await fake().heal();
  });

  async function post(card: Seen, step: 'prepare' | 'complete', body: unknown) {
    const url = `${pageOf(card).replace('/sign/', '/api/sign/')}/${step}`;
    const response = await world.app.fetch(new Request(url, { method: 'POST', body: JSON.stringify(body) }));
    await world.idle();
    return { status: response.status, ...(await response.json()) };
  }

  async function later(seconds: number) {
    await world.skip(seconds * 1000);
    await world.tick();
  }

  /** A person with 10,000 USDC in the vault. */
  async function trader(platform: Platform = 'telegram') {
    const person = world.person(platform);
    const wallet = await world.connect(person, 'sera', newWallet(), { chainId: 11155111 });
    const owner = wallet.address.toLowerCase();
    const signatures = async (card: Seen, signer = wallet) =>
      signAll(signer, (await post(card, 'prepare', { address: wallet.address })).sign);
    const sign = async (card: Seen) => post(card, 'complete', { signatures: await signatures(card) });
    return {
      ...{ ...person, wallet, owner, signatures, sign },
      /** Asks for a card and signs it. Gives the receipt. */
      async trade(line: string) {
        await sign(await person.say(line));
        return person.last();
      },
      executed: (type = 'order') => fake().executed.filter((each) => each.owner === owner && each.type === type),
      spent: async () => Number((await world.sql`select spent from keys where owner = ${owner}`)[0].spent),
    };
  }

  return { world, fake, post, later, trader };
}
