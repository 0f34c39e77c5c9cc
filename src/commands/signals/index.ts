import type { Command } from '../command.ts';
import { basket } from './basket.ts';
import { score } from './score.ts';
import { signal } from './signal.ts';
import { trade } from './trade.ts';

export const signalCommands: Command[] = [score, signal, basket, trade];
