import type { Command } from '../command.ts';
import { group } from './group.ts';
import { leaderboard, leaveLeaderboard } from './leaderboard.ts';
import { share, sharePost, shareView } from './share.ts';

export const groupCommands: Command[] = [share, shareView, sharePost, leaderboard, leaveLeaderboard, group];
