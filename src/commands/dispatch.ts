import type { Card } from '../cards/card.ts';
import { problemText } from '../cards/problem.ts';
import { type Audience, publish } from '../chat/buttons.ts';
import { type Place, readMark } from '../chat/place.ts';
import type { Reply, Request } from '../chat/request.ts';
import { managedChannel } from '../groups/groups.ts';
import { checkCommand } from '../groups/rules.ts';
import { fold } from '../input/normalize.ts';
import { Problem } from '../lib/problem.ts';
import { type Command, type Context, findCommand, readLine } from './command.ts';
import { COMMANDS } from './index.ts';
import { inGroupLanguage, isPublic, requireAdmin, situate } from './standing.ts';

/** One update, from a user who has been admitted. */
export interface Turn {
  context: Context;
  request: Request;
}

interface Call {
  command: Command;
  text: string;
  replace?: boolean;
  /** The group that its button was made in, or the channel that the user manages. */
  from?: Place;
  isManaged?: boolean;
}

const PUBLIC = COMMANDS.filter((command) => !command.internal);
/** These may turn out to close a position, which no group can forbid. */
const MAY_CLOSE = ['buy', 'sell', 'long', 'short', 'leverage'];

/** A command that a person may type. */
export const typedCommand = (name: string): Command | undefined => findCommand(PUBLIC, fold(name).toLowerCase());

export async function runTyped(turn: Turn, command: Command, text: string): Promise<Reply> {
  const { db, group, user } = turn.context;
  const id = !group && command.access === 'admin' ? await managedChannel(db, user.id) : undefined;
  return run(turn, { command, text, from: id && { id }, isManaged: id !== undefined });
}

/** Runs a line that we stored ourselves, behind a button or with an order. */
export async function runStored(turn: Turn, stored: string, replace: boolean): Promise<Reply> {
  const { place, line } = readMark(stored);
  const { name, text } = readLine(line);
  const command = findCommand(COMMANDS, name);
  return command ? run(turn, { command, text, replace, from: place }) : toast(turn.context, 'chat.press.gone');
}

/** Every command comes through here, typed or pressed, so this is the one place that checks permission. */
async function run({ context: bare, request }: Turn, call: Call): Promise<Reply> {
  const { command, text, replace = false } = call;
  let own = bare;
  const speakingTo = (audience: Audience, replaces: boolean): Context =>
    isPublic(request, audience, replaces) ? inGroupLanguage(own) : own;

  try {
    own = await situate(bare, command, call.from);
    if (!MAY_CLOSE.includes(command.name)) checkCommand(own.rules, command.name);
    if (command.access === 'admin' && own.group) await requireAdmin(own, own.group, call.isManaged ?? false);
    if (!command.parse && text) throw new Problem('chat.problem.noArguments', { name: command.name, text });
    const args = command.parse?.(text);
    const audience = command.audienceFor?.(args) ?? command.audience;
    const context = speakingTo(audience, replace);
    const card = await command.run(context, args);
    // `offer` has judged a card with a Confirm button.
    if (!card.buttons?.flat().some((button) => 'confirm' in button)) checkCommand(own.rules, command.name);
    const isRemote = !request.group && command.name !== 'group';
    return await answer(context, isRemote ? namingGroup(context, card) : card, audience, replace);
  } catch (error) {
    const audience = command.audience === 'anyone' && !isRefusal(error) ? 'anyone' : 'owner';
    const context = speakingTo(audience, false);
    const sentence = problemText(context.t, error);
    if (!sentence) context.log.error({ err: error, command: command.name }, 'command failed');
    // The pressed card stays, so that its other choices are not lost.
    return answer(context, { title: sentence ?? context.t('chat.problem.unexpected'), tone: 'bad' }, audience);
  }
}

/** A command that is switched off must not be a way to make the bot post. */
const isRefusal = (error: unknown): boolean => error instanceof Problem && error.key === 'groups.rule.off';

/** In a private chat, an answer that is about a group or channel says which. */
function namingGroup({ t, group }: Context, card: Card): Card {
  if (!group) return card;
  const title = group.title ?? t('groups.unnamed');
  return { ...card, notes: [...(card.notes ?? []), t('groups.channel.actingOn', { title })] };
}

export async function answer(context: Context, card: Card, audience: Audience, replace = false): Promise<Reply> {
  const message = await publish(context, card, { owner: context.user.id, audience, startedIn: context.startedIn });
  return { type: 'message', language: context.language, message, audience, replace };
}

export const toast = ({ t, language }: Pick<Context, 't' | 'language'>, key: Parameters<Context['t']>[0]): Reply => ({
  type: 'toast',
  language,
  text: t(key),
});
