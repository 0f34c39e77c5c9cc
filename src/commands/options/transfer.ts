import type { Button, Card } from '../../cards/card.ts';
import { percent } from '../../cards/format.ts';
import { venueLabel } from '../../cards/venue.ts';
import { parseTransfer, type TransferInput } from '../../input/options.ts';
import { formatOrder } from '../../input/order.ts';
import { Problem } from '../../lib/problem.ts';
import { openDesk } from '../../trading/desk.ts';
import { ownSubaccount, quoteTransfer } from '../../trading/transfer.ts';
import { namedVenue, onVenueOption } from '../arguments.ts';
import { defineCommand } from '../command.ts';
import { offer } from '../trade/offer.ts';
import { elsewhere } from './elsewhere.ts';

const SHARES = ['0.25', '0.5', '1'];

const line = ({ amount, from, to, venue }: TransferInput): string =>
  ['/transfer', from && `from ${from}`, to && `to ${to}`, formatOrder({ amount, venue })].filter(Boolean).join(' ');

export const transfer = defineCommand({
  name: 'transfer',
  description: 'options.command.transfer',
  examples: ['/transfer', '/transfer $100'],
  access: 'trader',
  audience: 'owner',
  options: [
    { name: 'amount', description: 'options.option.amount' },
    { name: 'from', description: 'options.option.from', keyword: 'from' },
    { name: 'to', description: 'options.option.to', keyword: 'to' },
    onVenueOption,
  ],
  parse: parseTransfer,

  async run(context, typed) {
    const { t, venues } = context;
    const desk = await openDesk(context, context.user, namedVenue(venues, typed));
    const { venueId, venue, access } = desk;
    if (!venue.subaccounts) return elsewhere(context, 'subaccounts', venueId, (id) => line({ ...typed, venue: id }));
    if (!venue.subaccounts.mayTransfer(access)) {
      throw new Problem('options.transfer.notAllowed', { venue: venues.name(venueId), id: venueId });
    }
    const list = await venue.subaccounts.list(access);
    if (list.subaccounts.length < 2) throw new Problem('options.transfer.onlyOne', { venue: venues.name(venueId) });

    const input = { ...typed, venue: venueId };
    const { amount, from, to } = input;
    const titled = (title: string): string => `${title} · ${venueLabel(t, venues, venueId)}`;
    const answer = (label: string, part: TransferInput): Button => ({
      label,
      run: line({ ...input, ...part }),
      replace: true,
    });
    const askEnd = (end: 'from' | 'to'): Card => ({
      title: titled(t(`options.transfer.${end}`)),
      items: list.subaccounts
        .filter(({ id }) => id !== from && id !== to)
        .map(({ id, coins, equity, movable }) => ({
          title: [`#${id}`, coins.join(', ')].filter(Boolean).join(' · '),
          lines: [t('options.transfer.holds', { equity, movable })],
          button: answer(`#${id}`, { [end]: id }),
        })),
    });
    if (!from) return askEnd('from');
    if (!to) return askEnd('to');
    if (!amount) {
      return {
        title: titled(t('options.transfer.howMuch', { movable: ownSubaccount(list, from).movable })),
        notes: [t('trade.ask.orType', { example: line({ ...input, amount: { unit: 'usd', value: '100' } }) })],
        buttons: [SHARES.map((value) => answer(percent(value), { amount: { unit: 'share', value } }))],
      };
    }
    const quantity = { unit: amount.unit === 'share' ? 'share' : 'usd', value: amount.value } as const;
    return offer(context, await quoteTransfer(context, desk, list, { from, to, quantity }), line(input));
  },
});
