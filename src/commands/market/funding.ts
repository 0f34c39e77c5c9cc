import { extremesCard, fundingCard } from '../../cards/compare.ts';
import { findMarket } from '../../input/market.ts';
import { Problem } from '../../lib/problem.ts';
import { compare, venuesToCompare } from '../../trading/compare.ts';
import type { Market } from '../../venues/market.ts';
import { marketOption, namedVenue, onVenueOption, requireMarket } from '../arguments.ts';
import { defineCommand } from '../command.ts';
import { parseSubject, refreshButton, venueFor } from './subject.ts';

export const funding = defineCommand({
  name: 'funding',
  description: 'market.command.funding',
  examples: ['/funding BTC', '/funding'],
  access: 'anyone',
  audience: 'anyone',
  options: [marketOption, onVenueOption],
  parse: parseSubject,
  async run(context, subject) {
    const { user, venues } = context;
    const { market: typed } = subject;
    if (subject.kind === 'spot') throw new Problem('market.funding.perpsOnly');
    const buttons = [[refreshButton(context, 'funding', subject)]];

    if (typed) {
      const venueIds = await venuesToCompare(context, user, namedVenue(venues, subject));
      const comparison = await compare(context, venueIds, (markets) => requirePerp(markets, typed));
      return { ...fundingCard(context, comparison), buttons };
    }
    const venueId = await venueFor(context, subject);
    const perps = (await venues.markets(venueId)).filter(({ kind }) => kind === 'perp');
    return { ...extremesCard(context, venueId, perps, await venues.prices(venueId, perps)), buttons };
  },
});

function requirePerp(markets: Market[], typed: string): Market {
  const market = findMarket(markets, typed, 'perp') ?? requireMarket(markets, typed);
  if (market.kind !== 'perp') throw new Problem('market.funding.perpsOnly');
  return market;
}
