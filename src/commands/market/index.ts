import type { Command } from '../command.ts';
import { price } from './price.ts';

export const marketCommands: Command[] = [price];
