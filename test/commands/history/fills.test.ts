import { describe, expect, it } from 'vitest';
import { DAY, HOUR } from '../../../src/lib/time.ts';
import type { FakeHyperliquid } from '../../fakes/hyperliquid/index.ts';
import type { Seen } from '../../support/client.ts';
import { twin } from '../../support/twin.ts';
import { PLATFORMS, useWorld } from '../../support/world.ts';

// Mute reports no realised PnL, and prices its HYPE pair in BTC.
const mute = twin('Mute', (venue) => ({
  fills: async (access, since) => (await venue.fills(access, since)).map(({ realizedPnl, ...fill }) => fill),
  markets: async () => (await venue.markets()).map((each) => (each.id === '@107' ? { ...each, quote: 'BTC' } : each)),
}));
const world = useWorld({ venues: mute });
let lastId = 0;

/** Writes a past fill into a venue's own records. */
function record(owner: string, ago: number, fields: object, venue = 'hyperliquid') {
  const fill = { coin: 'ETH', px: '3500.0', sz: '0.1', side: 'A', closedPnl: '0.0', fee: '0.0', feeToken: 'USDC' };
  const { users } = (world.venues[venue] as FakeHyperliquid).state;
  users.get(owner)?.fills.push({ ...fill, time: world.clock() - ago, oid: 41_000_000_001, tid: ++lastId, ...fields });
}

const linesOf = ({ attachment }: Seen) =>
  Buffer.from(attachment?.bytes ?? [])
    .toString()
    .split('\r\n');

describe('/pnl', () => {
  it.each(PLATFORMS)('sums a day, a week and a month after fees on %s, and then by market', async (platform) => {
    const ann = await world.trader(platform);
    record(ann.owner, 31 * DAY, { closedPnl: '9999.0' });
    record(ann.owner, 20 * DAY, { closedPnl: '100.0', fee: '1.5' });
    record(ann.owner, 25 * HOUR, { closedPnl: '-40.0', fee: '-0.25', coin: 'BTC' });
    record(ann.owner, HOUR, { closedPnl: '10.1', fee: '0.2' });

    const card = await ann.say('/pnl');
    expect(card.text).toContain('Last 24 hours: +$9.90 (fees $0.20, fills 1)');
    expect(card.text).toContain('Last 7 days: -$29.85 (fees -$0.05, fills 2)');
    expect(card.text).toContain('Last 30 days: +$68.65 (fees $1.45, fills 3)');
    expect(card.text).toMatch(/Not counted: funding, the unrealised PnL/);
    expect((await ann.press(card, 'Last 7 days')).text).toMatch(/ETH: \+\$9\.90 .*\s+BTC: -\$39\.75/);
  });

  it('adds live venues together, keeps paper apart, and says what a venue left out', async () => {
    const ann = await world.trader();
    await world.connect(ann, 'mute', ann.wallet);
    record(ann.owner, HOUR, { closedPnl: '10.0', fee: '1.0' });
    record(ann.owner, HOUR, { closedPnl: '500.0', fee: '2.0' }, 'mute');
    record(ann.owner, HOUR, { coin: '@107', fee: '7.0' }, 'mute');
    await ann.confirm('/buy 1 ETH on paper');

    const { text } = await ann.say('/pnl');
    expect(text).toMatch(/Live venues together\s+Last 24 hours: \+\$7\.00 \(fees \$3\.00, fills 2\)/);
    expect(text).toMatch(/PAPER\s+Last 24 hours: -\$1\.58/);
    expect(text.match(/\w+ gives no realised PnL for \d+/g)).toEqual(['Mute gives no realised PnL for 1']);
    expect(text).toContain('Left out on Mute, for not being priced in dollars: 1');

    await world.venues.mute.setDown('502');
    const partial = await ann.say('/pnl');
    await world.venues.mute.heal();
    expect(partial.text).toMatch(/Last 24 hours: \+\$9\.00[\s\S]*Mute: The venue is not answering/);
  });

  it('says when the venue has cut the history short', async () => {
    const ann = await world.trader();
    for (let left = 10_000; left > 0; left--) record(ann.owner, left * 1000, { fee: '0.01' });
    const { text } = await ann.say('/pnl');
    expect(text).toContain('Last 30 days: -$100.00 (fees $100.00, fills 10,000)');
    expect(text).toContain('Hyperliquid keeps only its latest fills, so any before');
  });

  it.each([
    ['WEEK', 'Last 7 days'],
    ['on paper 1 week', 'Last 7 days'],
    ['paper ３０ｄ', 'Last 30 days'],
    ['2 days', 'Last 2 days'],
    ['4h', 'Give one period of 1 to 365 whole days'],
    ['400d', 'Give one period'],
    ['week month', 'Give one period'],
    ['nowhere', 'There is no venue called "nowhere"'],
  ])('reads "%s"', async (typed, expected) => {
    expect((await world.person().say(`/export ${typed}`)).text).toContain(expected);
  });
});

describe.each(PLATFORMS)('/export on %s', (platform) => {
  it('sends fills oldest first, with numbers as numbers and all else as text', async () => {
    const ann = await world.trader(platform);
    const time = world.clock() - DAY;
    record(ann.owner, 0, { time, closedPnl: '-12.5', fee: '-0.00000001', tid: 7 });
    record(ann.owner, HOUR, { coin: '=1+1' });
    await ann.confirm('/buy 1 SOL on paper');

    const card = await ann.say('/export');
    const [header, first, second, third, ...rest] = linesOf(card);
    expect(card.attachment?.name).toMatch(/^fills-\d{4}-\d\d-\d\d\.csv$/);
    expect(card.text).toContain('no funding, deposits or withdrawals');
    expect(header).toMatch(/^\uFEFF"Time \(UTC\)","Venue","Mode","Market"/);
    expect(first).toBe(
      `"${new Date(time).toISOString()}","Hyperliquid","testnet","ETH","sell",0.1,3500,350,-0.00000001,-12.5,"USDC",0,"'41000000001","'41000000001-7"`,
    );
    expect(second).toContain(`,"'=1+1",`);
    expect(third).toContain('"Paper","paper","SOL","buy",1,150,150,');
    expect(rest).toEqual(['']);
  });

  it("heads the columns in the user's language", async () => {
    const ann = await world.trader(platform);
    record(ann.owner, HOUR, {});
    await ann.say('/lang ja');
    expect(linesOf(await ann.say('/export'))[0]).toMatch(/^\uFEFF"日時 \(UTC\)","取引所"/);
  });

  it('sends no file when there is no fill', async () => {
    const card = await world.person(platform).say('/export');
    expect(card.text).toContain('No fills in this period');
    expect(card.attachment).toBeUndefined();
  });
});
