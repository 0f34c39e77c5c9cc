import type { Command } from '../command.ts';
import { optionSize, optionStrikes, options } from './options.ts';
import { rfq } from './rfq.ts';
import { transfer } from './transfer.ts';

export const optionCommands: Command[] = [options, optionStrikes, optionSize, rfq, transfer];
