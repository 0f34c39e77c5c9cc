import type { Command } from '../command.ts';
import { abandon } from './abandon.ts';
import { connect } from './connect.ts';
import { disconnect } from './disconnect.ts';
import { keys } from './keys.ts';
import { revoke } from './revoke.ts';

export const keyCommands: Command[] = [connect, keys, disconnect, revoke, abandon];
