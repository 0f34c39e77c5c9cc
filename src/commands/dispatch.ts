import type { Card } from '../cards/card.ts';
import { problemText } from '../cards/problem.ts';
import { type Audience, publish } from '../chat/buttons.ts';
import type { Reply, Request } from '../chat/request.ts';
import { fold } from '../input/normalize.ts';
import { Problem } from '../lib/problem.ts';
import { type Command, type Context, findCommand } from './command.ts';
import { COMMANDS } from './index.ts';

/** One update, from a user who has been admitted. */
export interface Turn {
  context: Context;
  request: Request;
}

export interface Line {
  name: string;
  text: string;
}

export function readLine(line: string): Line {
  const [, name = '', text = ''] = /^\/?(\S*)\s*(.*)$/s.exec(line.trim()) ?? [];
  return { name, text };
}

const PUBLIC = COMMANDS.filter((command) => !command.internal);

/** A command that a person may type. */
export const typedCommand = (name: string): Command | undefined => findCommand(PUBLIC, fold(name).toLowerCase());

/** Runs a line that we stored ourselves, behind a button or with an order. */
export function runStored(turn: Turn, stored: string, replace: boolean): Promise<Reply> {
  const { name, text } = readLine(stored);
  const command = findCommand(COMMANDS, name);
  return command ? run(turn, command, text, replace) : Promise.resolve(toast(turn.context, 'chat.press.gone'));
}

/** Every command comes through here, typed or pressed, so this is the one place that checks permission. */
export async function run(turn: Turn, command: Command, text: string, replace = false): Promise<Reply> {
  const { context, request } = turn;
  try {
    if (command.access === 'admin' && request.group && !(await request.isAdmin())) {
      throw new Problem('chat.problem.adminsOnly');
    }
    if (!command.parse && text) throw new Problem('chat.problem.noArguments', { name: command.name, text });
    const card = await command.run(context, command.parse?.(text));
    return await answer(context, card, command.audience, replace);
  } catch (error) {
    const sentence = problemText(context.t, error);
    if (!sentence) context.log.error({ err: error, command: command.name }, 'command failed');
    const card: Card = { title: sentence ?? context.t('chat.problem.unexpected'), tone: 'bad' };
    // The pressed card stays, so that its other choices are not lost.
    return answer(context, card, command.audience === 'anyone' ? 'anyone' : 'owner');
  }
}

export async function answer(context: Context, card: Card, audience: Audience, replace = false): Promise<Reply> {
  const message = await publish(context, card, { owner: context.user.id, audience });
  return { type: 'message', language: context.language, message, audience, replace };
}

export const toast = ({ t, language }: Pick<Context, 't' | 'language'>, key: Parameters<Context['t']>[0]): Reply => ({
  type: 'toast',
  language,
  text: t(key),
});
