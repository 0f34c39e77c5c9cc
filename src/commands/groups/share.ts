import { outages } from '../../cards/account.ts';
import { commandOn } from '../../cards/actions.ts';
import type { Button, Card } from '../../cards/card.ts';
import { shareCard, tradeTitle } from '../../cards/share.ts';
import {
  closedTrades,
  findShare,
  markPosted,
  openTrades,
  PREVIEW_LIFETIME,
  RESULT_DAYS,
  type Share,
  type Shareable,
  sharedNotice,
  storeShare,
} from '../../groups/shares.ts';
import { findMarket } from '../../input/market.ts';
import { normalize } from '../../input/normalize.ts';
import { parseOrder } from '../../input/order.ts';
import { Problem } from '../../lib/problem.ts';
import { MINUTE } from '../../lib/time.ts';
import { readDesks, succeeded } from '../../trading/desk.ts';
import { marketOption, namedVenue, onVenueOption } from '../arguments.ts';
import { type Context, defineCommand } from '../command.ts';

const RESULT = /(?<!\S)(?:results?|closed)(?!\S)/i;
const AMOUNTS = /(?<!\S)amounts?(?!\S)/i;

export const share = defineCommand({
  name: 'share',
  description: 'groups.command.share',
  examples: ['/share BTC', '/share BTC amounts', '/share result'],
  access: 'trader',
  audience: 'owner',
  options: [marketOption, onVenueOption, { name: 'flags', description: 'groups.option.shareFlags' }],
  parse(text) {
    const typed = normalize(text);
    const input = parseOrder(typed.replace(RESULT, '').replace(AMOUNTS, ''), ['market', 'kind', 'venue']);
    return { ...input, result: RESULT.test(typed), amounts: AMOUNTS.test(typed) };
  },

  async run(context, input) {
    const { t, user, venues, clock } = context;
    const readings = await readDesks(context, user, namedVenue(venues, input), async (desk) => {
      const named = input.market && findMarket(desk.markets, input.market, input.kind);
      const isMeant = ({ market }: Shareable): boolean => !input.market || (!!named && market.id === named.id);
      const open = input.result ? [] : (await openTrades(desk)).filter(isMeant);
      return named && open.length > 0 ? open : [...open, ...(await closedTrades(desk, clock())).filter(isMeant)];
    });
    const trades = succeeded(readings).flatMap(({ value }) => value);
    const notes = outages(context, readings);
    const [only] = trades;
    if (!only) return { title: t('groups.share.nothing', { days: RESULT_DAYS }), notes };
    if (trades.length === 1) return preview(context, await storeShare(context, user.id, only), input.amounts);

    const items = trades.map((trade, index) => ({
      title: `${index + 1}. ${tradeTitle(context, trade)}`,
      button: {
        label: `${index + 1}. ${trade.market.symbol}`,
        run: [commandOn('share', trade.venue, trade.market), trade.closedAt && 'result', input.amounts && 'amounts']
          .filter(Boolean)
          .join(' '),
        replace: true,
      },
    }));
    return { title: t('groups.share.which'), items, notes };
  },
});

type Choice = { id: string; amounts: boolean };

const parseChoice = (text: string): Choice => ({ id: text.replace(/ .*/, ''), amounts: AMOUNTS.test(text) });
const choiceLine = (name: string, { id, amounts }: Choice): string => `/${name} ${id}${amounts ? ' amounts' : ''}`;

const BY_BUTTON = {
  description: 'groups.command.share',
  access: 'trader',
  internal: true,
  parse: parseChoice,
} as const;

export const shareView = defineCommand({
  ...BY_BUTTON,
  name: 'share_view',
  audience: 'owner',
  run: async (context, { id, amounts }) => preview(context, await freshShare(context, id), amounts),
});

export const sharePost = defineCommand({
  ...BY_BUTTON,
  name: 'share_post',
  audience: 'group',
  async run(context, choice) {
    const { db, t, clock, group, startedIn, platform, outbox, user } = context;
    const shared = await freshShare(context, choice.id);
    if (group) {
      const card = await shareCard(context, shared, user.name, choice.amounts);
      if (!(await markPosted(db, shared.id, clock()))) throw new Problem('groups.share.already');
      return card;
    }

    // The preview came to the private chat, and the user may have been removed from the group since.
    if (!startedIn || !(await platform.mayPostIn?.(startedIn.id))) throw new Problem('groups.share.notThere');
    const to = { kind: 'group', id: startedIn.id, channel: startedIn.channel } as const;
    await db.transaction(async (tx) => {
      if (!(await markPosted(tx, shared.id, clock()))) throw new Problem('groups.share.already');
      await outbox.put(tx, sharedNotice, [{ to, data: choice }]);
    });
    return { title: t('groups.share.sent'), tone: 'good' };
  },
});

async function freshShare({ db, clock, user }: Context, id: string): Promise<Share> {
  const shared = await findShare(db, id);
  if (shared?.userId === user.id && clock() - shared.createdAt < PREVIEW_LIFETIME) return shared;
  throw new Problem('groups.share.stale', { minutes: PREVIEW_LIFETIME / MINUTE });
}

async function preview(context: Context, shared: Share, amounts: boolean): Promise<Card> {
  const { t, user, startedIn } = context;
  const { id } = shared;
  const card = await shareCard(context, shared, user.name, amounts);
  const post: Button = {
    label: t('groups.button.post'),
    style: 'primary',
    run: choiceLine('share_post', { id, amounts }),
  };
  const toggle: Button = {
    label: t(amounts ? 'groups.button.hideAmounts' : 'groups.button.showAmounts'),
    run: choiceLine('share_view', { id, amounts: !amounts }),
    replace: true,
  };
  return {
    ...card,
    notes: [...(card.notes ?? []), t(startedIn ? 'groups.share.preview' : 'groups.share.inPrivate')],
    buttons: [startedIn ? [post, toggle] : [toggle]],
  };
}
