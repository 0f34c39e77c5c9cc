import type { Command } from '../command.ts';
import { forget, forgetAnswer } from './forget.ts';
import { limits } from './limits.ts';
import { settings } from './settings.ts';

export const settingsCommands: Command[] = [limits, settings, forget, forgetAnswer];
