import type { Command } from '../command.ts';
import { book } from './book.ts';
import { chart } from './chart.ts';
import { funding } from './funding.ts';
import { markets } from './markets.ts';
import { price } from './price.ts';

export const marketCommands: Command[] = [price, chart, book, funding, markets];
