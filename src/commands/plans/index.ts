import type { Command } from '../command.ts';
import { dca } from './dca.ts';
import { planStart, planStop, plans } from './plans.ts';

export const planCommands: Command[] = [dca, plans, planStart, planStop];
