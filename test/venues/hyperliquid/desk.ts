import { randomBytes } from 'node:crypto';
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts';
import type { Signer } from '../../../src/venues/account.ts';
import type { Action, OrderAction } from '../../../src/venues/action.ts';
import { createHttp } from '../../../src/venues/http.ts';
import { createVenue } from '../../../src/venues/hyperliquid/index.ts';
import { type FakeHyperliquid, startFakeHyperliquid } from '../../fakes/hyperliquid/index.ts';

/** The adapter in front of the fake, on one clock that the test moves. */
export async function openDesk({ arrange = (_: FakeHyperliquid) => {}, settings = {} } = {}) {
  const time = { now: 1_790_000_000_000, venueLag: 0 };
  const clock = () => time.now;
  const fake = await startFakeHyperliquid({ clock: () => time.now - time.venueLag });
  arrange(fake);
  const http = createHttp({ weightPerMinute: 1e9, meter: { add: async () => 0 }, clock, timeout: 1500 });
  const venue = createVenue({
    network: 'testnet',
    clock,
    http,
    apiUrl: fake.url,
    settings,
    markets: async () => markets,
  });
  const markets = await venue.markets();
  const market = (symbol: string) => markets.find((entry) => entry.symbol === symbol) ?? expectListed(symbol);

  const wallet = privateKeyToAccount(generatePrivateKey());
  const secret = generatePrivateKey();
  const owner = wallet.address.toLowerCase();
  const key: Signer = { owner, signer: privateKeyToAccount(secret).address.toLowerCase(), secret, profile: {} };
  fake.fund(owner);
  fake.approve(owner, key.signer);

  let nonce = time.now;
  async function sign(action: Action, signer = key) {
    const stamp = { clientId: randomBytes(16).toString('hex'), nonce: ++nonce, now: time.now };
    return { ...(await venue.sign(action, signer, stamp)), action, clientId: stamp.clientId, signedAt: time.now };
  }

  return {
    time,
    fake,
    venue,
    markets,
    market,
    wallet,
    key,
    sign,
    act: async (action: Action, signer = key) => venue.send(await sign(action, signer), signer),
    /** A market buy of 0.01 BTC unless changed. */
    order: (changes: Partial<OrderAction> = {}): OrderAction => ({
      type: 'order',
      market: market('BTC'),
      side: 'buy',
      size: '0.01',
      price: '97900',
      timeInForce: 'ioc',
      reduceOnly: false,
      ...changes,
    }),
  };
}

export type Desk = Awaited<ReturnType<typeof openDesk>>;

function expectListed(symbol: string): never {
  throw new Error(`${symbol} is not listed.`);
}
