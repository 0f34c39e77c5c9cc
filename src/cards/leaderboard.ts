import type { Board, Standing } from '../groups/leaderboard.ts';
import type { Period } from '../groups/periods.ts';
import { zoneName } from '../input/zone.ts';
import type { Card, Item } from './card.ts';
import { signedUsd } from './format.ts';
import type { Translate } from './i18n.ts';
import { clip } from './pages.ts';

const PLACES = 10;
const LONGEST_NAME = 24;

export interface BoardView {
  period: Period;
  date: string;
  zone: string;
  isTestnet: boolean;
}

/** On one line, and with nothing that a platform would make a mention or a command of. */
export const plainName = (name: string): string =>
  clip(name.replace(/[@/\s\p{Cc}]+/gu, ' ').trim(), LONGEST_NAME) || '…';

function ranking(title: string, standings: Standing[]): Item[] {
  const lines = standings
    .slice(0, PLACES)
    .map(({ name, net }, index) => `${index + 1}. ${signedUsd(net)} · ${plainName(name)}`);
  return lines.length > 0 ? [{ title, lines }] : [];
}

export function leaderboardCard(t: Translate, board: Board, { period, date, zone, isTestnet }: BoardView): Card {
  const items = [
    ...ranking(t(isTestnet ? 'chat.mode.testnet' : 'groups.board.real'), board.live),
    ...ranking(t('chat.mode.paper'), board.paper),
  ];
  const other = period === 'week' ? 'month' : 'week';
  return {
    title: `${t('groups.board.title')} · ${t(`groups.board.${period}`)}`,
    items,
    notes: [
      items.length > 0 ? t('groups.board.basis', { date, zone: zoneName(zone) }) : t('groups.board.empty'),
      ...(board.isBehind ? [t('groups.board.behind')] : []),
    ],
    buttons: [
      [
        { label: t(`groups.board.${other}`), run: `/leaderboard ${other}`, replace: true, shared: true },
        { label: t('groups.button.join'), run: '/leaderboard join', shared: true },
        { label: t('groups.button.leave'), run: '/leave_board', shared: true },
      ],
    ],
  };
}
