import type { Command } from '../command.ts';
import { exportFills } from './export.ts';
import { history, olderHistory } from './history.ts';
import { pnl } from './pnl.ts';

export const historyCommands: Command[] = [pnl, history, olderHistory, exportFills];
