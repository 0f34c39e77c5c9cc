import type { Card } from '../../cards/card.ts';
import { leaderboardCard } from '../../cards/leaderboard.ts';
import { markLine, type Place } from '../../chat/place.ts';
import { ensureGroup } from '../../groups/groups.ts';
import { boardsOf, joinBoard, leaveBoard, readBoard } from '../../groups/leaderboard.ts';
import { periodStart } from '../../groups/periods.ts';
import { tallyAccounts } from '../../groups/tally.ts';
import { normalize } from '../../input/normalize.ts';
import { Problem } from '../../lib/problem.ts';
import { type Context, defineCommand } from '../command.ts';

const WORDS = {
  week: /^(|weekly|week|w|本周|周|今週|週|주간|이번 주)$/,
  month: /^(monthly|month|m|本月|今月|月|월간|이번 달)$/,
  join: /^(join|加入|参加|참여)$/,
  leave: /^(leave|退出|나가기)$/,
};
const CHOICES = Object.keys(WORDS) as (keyof typeof WORDS)[];

export const leaderboard = defineCommand({
  name: 'leaderboard',
  aliases: ['lb'],
  description: 'groups.command.leaderboard',
  examples: ['/leaderboard', '/leaderboard join', '/leaderboard month', '/leaderboard leave'],
  access: 'anyone',
  audience: 'group',
  options: [{ name: 'choice', description: 'groups.option.board', complete: async () => CHOICES }],
  parse(text) {
    const choice = CHOICES.find((each) => WORDS[each].test(normalize(text).toLowerCase()));
    if (!choice) throw new Problem('groups.board.unknown', { text });
    return choice;
  },
  audienceFor: (choice) => (choice === 'join' || choice === 'leave' ? 'owner' : 'group'),

  async run(context, choice) {
    const { t, clock, config, startedIn, rules } = context;
    if (!startedIn) return memberships(context);
    if (choice === 'join') return join(context, startedIn);
    if (choice === 'leave') return leave(context);

    const zone = rules?.timeZone ?? 'UTC';
    const { since, date } = periodStart(choice, clock(), zone);
    const board = await readBoard(context, startedIn.id, since);
    return leaderboardCard(t, board, { period: choice, date, zone, isTestnet: config.network === 'testnet' });
  },
});

/** A command of its own, so that it works where /leaderboard is switched off. */
export const leaveLeaderboard = defineCommand({
  name: 'leave_board',
  description: 'groups.command.leaderboard',
  access: 'anyone',
  audience: 'owner',
  internal: true,
  run: leave,
});

async function join(context: Context, { id, title }: Place): Promise<Card> {
  const { db, t, user, clock } = context;
  await ensureGroup(db, id, { title });
  await joinBoard(db, id, user.id, clock());
  await tallyAccounts(context, user.id);
  return {
    title: t('groups.board.joined'),
    tone: 'good',
    notes: [t('groups.board.shown')],
    buttons: [[{ label: t('groups.button.leave'), run: '/leave_board', replace: true }]],
  };
}

async function leave({ db, t, user, startedIn }: Context): Promise<Card> {
  if (startedIn) await leaveBoard(db, startedIn.id, user.id);
  return { title: t('groups.board.left') };
}

/** In private there is no leaderboard, but one can leave any from here, even that of a group one is no longer in. */
async function memberships({ db, t, user }: Context): Promise<Card> {
  const boards = await boardsOf(db, user.id);
  return {
    title: t('groups.board.elsewhere'),
    items: boards.map(({ id, title }, index) => ({
      title: `${index + 1}. ${title ?? t('groups.unnamed')}`,
      button: { label: `${t('groups.button.leave')} ${index + 1}`, run: markLine({ id }, '/leave_board') },
    })),
  };
}
