import { describe, expect, it } from 'vitest';
import { PLATFORMS } from '../../support/world.ts';
import { pageOf, useSera } from './support.ts';

const { world, fake, post, later, trader } = useSera();

describe('rates', () => {
  it('are shown to anyone, by currency or by token, however they are typed', async () => {
    const ann = world.person();
    expect((await ann.say('/fx')).text).toMatch(/USD\/JPY\W+150/);
    expect((await ann.say('/fx usd')).text).toMatch(/USD\/EUR\W+0.8/);
    expect((await ann.say('/fx eurc')).text).toContain('1 EUR = 1.25 USD');
    expect((await ann.say('/fx １，０００eur → jpy')).text).toContain('1,000 EUR = 187,500 JPY');
    expect((await ann.say('/fx EUR/XYZ')).text).toContain('no currency called XYZ');
    expect((await ann.say('/fx on hyperliquid')).text).toContain('does not exchange currencies');
  });

  it('set off an ordinary price alert', async () => {
    const ann = world.person();
    expect((await ann.say('/alert EURC/JPYC above 190 on sera')).text).toContain('Alert set');
    await later(60);
    expect(ann.client.seen()).toHaveLength(1);
    fake().setRate('JPY', '160');
    await later(60);
    expect(ann.last().text).toContain('The price is 200');
  });
});

describe('a swap', () => {
  it.each(PLATFORMS)('on %s is placed once however often the page is posted', async (platform) => {
    const ann = await trader(platform);
    const card = await ann.say('/swap 100 USDC to EURC');
    expect(card.text).toMatch(/You get at least\W+79.84 EURC/);
    const token = pageOf(card).split('/').at(-1);
    expect(await (await world.get(`/sign/${token}`)).text()).toContain('79.84 EURC');
    expect(JSON.stringify(await world.sql`select * from signings, cards`)).not.toContain(token);

    const signatures = await ann.signatures(card);
    const answers = await Promise.all([1, 2, 3, 4].map(() => post(card, 'complete', { signatures })));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 410, 410, 410]);
    expect(ann.executed()).toMatchObject([{ market: 'USDC/EURC', size: '100' }]);
    expect(ann.last().text).toContain('Filled · swapped 100 USDC for at least 79.84 EURC');
    expect(await ann.spent()).toBe(100);
    expect((await ann.say('/history')).text).toContain('Swap 100 USDC for at least 79.84 EURC → Filled');
    expect((await ann.say('/balance')).text).toMatch(/Equity \$9,900.00[\s\S]*79.84 EURC/);
  });
});
