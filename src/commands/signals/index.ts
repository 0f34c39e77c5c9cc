import type { Command } from '../command.ts';

export const signalCommands: Command[] = [];
