import type { Command } from '../command.ts';

export const alertCommands: Command[] = [];
