import { languageOf, translator } from '../cards/i18n.ts';
import { readPress } from '../chat/buttons.ts';
import type { Input, Reply, Request } from '../chat/request.ts';
import { detectSecret } from '../input/secret.ts';
import type { Services } from '../services.ts';
import { claim } from '../trading/claim.ts';
import { execute } from '../trading/execute.ts';
import { isReachable, markReachable } from '../users/reach.ts';
import { admit, languageFor, UPDATES_PER_MINUTE } from '../users/users.ts';
import { type Context, readLine } from './command.ts';
import { answer, runTyped, type Turn, typedCommand } from './dispatch.ts';
import { SECTIONS } from './index.ts';
import { answerInline } from './inline.ts';
import { handlePress } from './presses.ts';
import { isPublic } from './standing.ts';

/** The path that every update takes: who it is, whether they may, how often they have, and then what they want. */
export async function route(services: Services, request: Request): Promise<Reply> {
  const { config, db, clock } = services;
  const { user: sender, input } = request;
  const clientLanguage = sender.languageTag === undefined ? undefined : languageOf(sender.languageTag);
  const guessed = clientLanguage ?? 'en';
  if (config.allowedUsers?.includes(sender.id) === false) {
    return {
      type: 'toast',
      language: guessed,
      text: translator(guessed)('chat.problem.notAllowed', { id: sender.id }),
    };
  }

  const press = input.type === 'press' ? readPress(input.data) : undefined;
  if (input.type === 'press' && press?.type === 'confirm') {
    const reply = { origin: input.origin, inGroup: request.group !== undefined };
    const claimed = await claim(services, { orderId: press.orderId, userId: sender.id, reply });
    if (claimed) {
      await execute(services, claimed);
      return { type: 'none', language: guessed };
    }
  }

  const { user, repeated } = await admit(db, request.id, { ...sender, clientLanguage }, clock());
  const language = languageFor(user);
  if (repeated) return { type: 'none', language };
  const context: Context = {
    ...services,
    user,
    group: request.group,
    language,
    t: translator(language),
    platform: request,
    sections: SECTIONS,
  };
  if (user.rateCount > UPDATES_PER_MINUTE) {
    // Answering each message of a flood would be a flood of our own.
    const quiet = input.type !== 'press' && user.rateCount > UPDATES_PER_MINUTE + 1;
    const text = context.t('chat.problem.tooFast', { limit: UPDATES_PER_MINUTE });
    return quiet ? { type: 'none', language } : { type: 'toast', language, text };
  }

  const turn = { context, request };
  if (input.type === 'press') return handlePress(turn, press);
  if (input.type === 'inline') return answerInline(context, input.text);
  const [reply, reachable] = await Promise.all([
    handleTyped(turn, input),
    isReachable(db, { kind: 'user', id: user.id }),
  ]);
  return reachable ? reply : mentionClosedChat(turn, reply);
}

/** Says once, and to the user alone, that a private message bounced. The next one is then tried again. */
async function mentionClosedChat({ context, request }: Turn, reply: Reply): Promise<Reply> {
  if (reply.type !== 'message' || isPublic(request, reply.audience, false)) return reply;
  await markReachable(context.db, { kind: 'user', id: context.user.id });
  return { ...reply, message: { ...reply.message, notes: [...reply.message.notes, context.t('groups.closedChat')] } };
}

async function handleTyped(turn: Turn, input: Extract<Input, { type: 'command' | 'text' }>): Promise<Reply> {
  const { context, request } = turn;
  const { t } = context;
  // Checked before any parser, whose errors quote what was typed.
  const secret = await detectSecret(input.type === 'command' ? `${input.name} ${input.text}` : input.text);
  if (secret) {
    const card = { title: t(`chat.secret.${secret}`), tone: 'bad' as const, notes: [t('chat.secret.never')] };
    return { ...(await answer(context, card, 'owner')), deleteInput: secret === 'certain' };
  }

  const { name, text } = input.type === 'command' ? input : readLine(input.text);
  const command = typedCommand(name);
  if (command) return runTyped(turn, command, text.trim());
  // In a group it may have been meant for another bot.
  if (request.group) return { type: 'none', language: context.language };
  const title = input.type === 'command' ? t('chat.problem.unknownCommand', { name }) : t('chat.problem.notACommand');
  return answer(context, { title }, 'owner');
}
