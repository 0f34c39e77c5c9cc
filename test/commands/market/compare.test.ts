import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import type { FakeHyperliquid } from '../../fakes/hyperliquid/index.ts';
import { twin } from '../../support/twin.ts';
import { PLATFORMS, useWorld } from '../../support/world.ts';

// Beta lists PEPE by the coin rather than by the thousand, lacks SOL, and alone has ONLY.
const beta = twin('Beta', (venue) => ({
  markets: async () =>
    (await venue.markets()).map((market) => {
      if (market.id === 'kPEPE') return { ...market, symbol: 'PEPE-USD', multiplier: undefined };
      return market.id === 'SOL' ? { ...market, symbol: 'ONLY', base: 'ONLY' } : market;
    }),
}));
const world = useWorld({ venues: { ...beta, ...twin('Gamma') } });
const fake = (id: string) => world.venues[id] as FakeHyperliquid;
const ask = async (line: string) => (await world.person().say(line)).text;

beforeEach(() => world.skip(3000));
afterEach(() => Promise.all(Object.values(world.venues).map((venue) => venue.heal())));

describe('/price', () => {
  it.each(PLATFORMS)('compares the live venues on %s, the cheapest first', async (platform) => {
    fake('beta').setPrice('ETH', 3507);
    fake('gamma').setPrice('ETH', 3493);
    const { text } = await world.person(platform).say('/price eth');
    expect(text).toContain('ETH 3,500 (+2.04%) · Hyperliquid');
    expect(text).toMatch(/Gamma · TESTNET: 3,493 \(-0\.2%\)\s+Beta · TESTNET: 3,507 \(\+0\.2%\)/);
    expect(text).not.toContain('PAPER');
  });

  it('puts prices for a coin and for a thousand on one scale', async () => {
    fake('beta').setPrice('PEPE', '0.00001212');
    expect(await ask('/price pepe')).toMatch(/kPEPE 0\.012 [\s\S]*Beta · TESTNET: 0\.01212 \(\+1%\)/);
  });

  it('compares spot with spot', async () => {
    fake('beta').setPrice('BTC/USDC', 98_000);
    expect(await ask('/price btc spot')).toContain('Beta · TESTNET: 98,000');
    expect(await ask('/price btc')).toContain('Beta · TESTNET: 97,450');
  });

  it('leaves out a venue that lacks the market, and finds one that only another venue has', async () => {
    expect(await ask('/price sol')).not.toContain('Beta');
    expect(await ask('/price only')).toMatch(/^ONLY 150 .* Beta/);
    expect(await ask('/price btx')).toContain('Did you mean BTC');
  });

  it('reads only the venue that is named', async () => {
    const before = world.hyperliquid.requests.length;
    expect(await ask('/price btc on gamma')).toMatch(/^BTC 97,450 .* Gamma/);
    expect(world.hyperliquid.requests).toHaveLength(before);
  });

  it("answers without a venue that is down or hangs, even the user's own", async () => {
    await world.hyperliquid.setDown('502');
    await fake('beta').setDown('hang');
    const text = await ask('/price hype');
    expect(text).toMatch(/^HYPE 25 .* Gamma/);
    expect(text).toContain('Hyperliquid: The venue is not answering');
    expect(text).toContain('Beta: It did not answer in time');
  });
});

describe('/funding', () => {
  it('says who pays whom on each venue, by the hour and by the year', async () => {
    fake('beta').setFunding('BTC', '-0.00005');
    fake('gamma').setFunding('BTC', '0');
    const text = await ask('/funding btc');
    expect(text).toMatch(/Longs pay shorts\s+Hyperliquid · TESTNET: \+0\.00125% an hour \(\+10\.95% a year\)/);
    expect(text).toMatch(/Shorts pay longs\s+Beta · TESTNET: -0\.005% an hour \(-43\.8% a year\)/);
    expect(text).toMatch(/Nobody pays\s+Gamma/);
  });

  it("lists one venue's extremes, the dearest first on each side", async () => {
    for (const [market, rate] of Object.entries({ SOL: '0.001', ETH: '-0.0001', HYPE: '-0.0002' })) {
      fake('gamma').setFunding(market, rate);
    }
    const text = await ask('/funding on gamma');
    expect(text).toMatch(/Longs pay shorts\s+SOL: \+0\.1% .*\s+kPEPE/);
    expect(text).toMatch(/Shorts pay longs\s+HYPE: -0\.02% .*\s+ETH: -0\.01%/);
  });

  it('says that spot has none', async () => {
    expect(await ask('/funding btc spot')).toContain('Only perps have funding');
  });
});

describe('on simulated prices', () => {
  const simulated = useWorld({ env: { PAPER_PRICES: 'simulated' } });

  it('asks no venue', async () => {
    const ann = simulated.person();
    await ann.say('/venue paper');
    for (const line of ['/price btc', '/funding btc', '/funding', '/book btc', '/markets', '/chart btc']) {
      expect((await ann.say(line)).text).toContain('simulated prices');
    }
    expect(simulated.hyperliquid.requests).toEqual([]);
  });
});
