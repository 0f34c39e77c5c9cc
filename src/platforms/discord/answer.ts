import { setTimeout as sleep } from 'node:timers/promises';
import { languageOf, translator } from '../../cards/i18n.ts';
import { DeliveryError } from '../../chat/messenger.ts';
import type { Chat, Reply } from '../../chat/request.ts';
import type { DiscordConfig } from '../../config/config.ts';
import { SECOND } from '../../lib/time.ts';
import type { Host } from '../host.ts';
import { type Followup, followup } from './followup.ts';
import { type Action, COMMAND } from './interaction.ts';
import { isPrivatePress, reachesOthers } from './place.ts';
import { type Rendered, render, renderText } from './render.ts';
import { toRequest } from './request.ts';

const LONGEST_WAIT = 3 * SECOND;

/** All that follows the deferral, by webhook and gateway alike. */
export async function answer(config: DiscordConfig, host: Host, action: Action, receivedAt: number): Promise<void> {
  const ticket = { token: action.token, receivedAt };
  const out = persistent(followup(config, host.clock, ticket), action);
  const log = host.log.child({ interaction: action.id });
  let chat: Chat | undefined;
  let reply: Reply;

  try {
    const loaded = await host.chat();
    chat = loaded;
    reply = await loaded.handle(toRequest(action, ticket, () => loaded.menu()));
  } catch (err) {
    // Discord never redelivers, so only the user can try again.
    log.error({ err }, 'Discord interaction was not handled');
    const language = languageOf(action.locale);
    reply = { type: 'toast', language, text: translator(language)('discord.notHandled') };
  }

  try {
    await deliver(out, action, reply);
  } catch (err) {
    log.warn({ err }, 'Discord did not take an answer');
    await apologise(out, action, renderText(translator(reply.language)('discord.notShown'))).catch((err: unknown) =>
      log.warn({ err }, 'Discord did not take an apology'),
    );
  }
  await chat?.flush();
}

async function deliver(out: Followup, action: Action, reply: Reply): Promise<void> {
  if (reply.type === 'none') {
    // A replayed command has its answer already. One that was ignored would be left thinking for 15 minutes.
    const ignored = action.type === COMMAND && (await out.isWaiting().catch(() => false));
    if (ignored) await out.edit(renderText(translator(reply.language)('discord.notHandled')));
    return;
  }
  if (reply.type === 'toast') return tell(out, action, renderText(reply.text));

  const message = render(reply.message);
  const ownsOriginal = action.type === COMMAND || (reply.replace && isPrivatePress(action));
  if (reply.replace && !ownsOriginal && reply.audience !== 'owner') return out.edit(message);

  if (reply.audience === 'group' && reachesOthers(action)) {
    // Until the placeholder is edited, a follow-up would take its place and be private too.
    if (ownsOriginal) await out.edit(renderText(translator(reply.language)('discord.posted')));
    return out.post(message, 'public');
  }
  return ownsOriginal ? out.edit(message) : out.post(message, 'private');
}

/** For the user alone, leaving a pressed message as it is. */
const tell = (out: Followup, action: Action, message: Rendered): Promise<void> =>
  action.type === COMMAND ? out.edit(message) : out.post(message, 'private');

/** An answer that seemed to fail may have landed, and be a receipt by now. Only a bare placeholder is written over. */
async function apologise(out: Followup, action: Action, message: Rendered): Promise<void> {
  if (action.type !== COMMAND || (await out.isWaiting())) await tell(out, action, message);
}

/** An answer is in no queue, so it gets one more try here, when it is certain that the first did not land. */
function persistent(out: Followup, action: Action): Followup {
  async function twice(attempt: () => Promise<void>, fillsPlaceholder: boolean): Promise<void> {
    try {
      await attempt();
    } catch (error) {
      if (!(error instanceof DeliveryError) || error.failure.type !== 'retry') throw error;
      const { after } = error.failure;
      if (after === undefined ? !fillsPlaceholder : after > LONGEST_WAIT) throw error;
      await sleep(after ?? SECOND / 4);
      if (after !== undefined || (await out.isWaiting())) await attempt();
    }
  }
  return {
    ...out,
    edit: (message) => twice(() => out.edit(message), action.type === COMMAND),
    post: (message, visibility) => twice(() => out.post(message, visibility), false),
  };
}
