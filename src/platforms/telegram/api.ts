import { Api, HttpError } from 'grammy';
import type { ApiError } from 'grammy/types';
import { DeliveryError, type DeliveryFailure } from '../../chat/messenger.ts';
import type { TelegramConfig } from '../../config/config.ts';
import { SECOND } from '../../lib/time.ts';

/** Always sent, because Telegram keeps the previous list when it is left out. */
export const ALLOWED_UPDATES = ['message', 'callback_query', 'inline_query', 'my_chat_member'] as const;

export const WRONG_TOKEN = 'Telegram does not accept TELEGRAM_BOT_TOKEN.';
export const WRONG_TOKEN_FIX = 'Copy the token again from @BotFather (/mybots, API Token).';

const CLOSED_CHAT = /chat not found|thread not found|not enough rights to send text|have no rights to send/i;

/** `code` is Telegram's, and absent when it gave no answer that could be read. */
export class TelegramError extends DeliveryError {
  constructor(
    failure: DeliveryFailure,
    message: string,
    readonly code?: number,
  ) {
    super(failure, message);
  }
}

/** A Bot API client that fails only with a `TelegramError`, since grammY's own errors hold the token. */
export function createApi(config: TelegramConfig, timeoutSeconds = 10): Api {
  const api = new Api(config.token, { apiRoot: config.apiUrl.replace(/\/+$/, ''), timeoutSeconds });
  api.config.use(async (call, method, payload, signal) => {
    const answer = await call(method, payload, signal).catch((error: unknown) => {
      throw new TelegramError({ type: 'retry' }, `Telegram did not answer ${method}${systemCode(error)}`);
    });
    if (answer?.ok) return answer;
    if (!answer?.error_code) throw new TelegramError({ type: 'retry' }, `Telegram's answer to ${method} is unreadable`);
    const reason = String(answer.description).replaceAll(config.token, '<token>');
    throw new TelegramError(failureOf(answer), `Telegram refused ${method}: ${reason}`, answer.error_code);
  });
  return api;
}

/** A token starts with its bot's id, which is public. */
export const botIdOf = (config: TelegramConfig): number => Number.parseInt(config.token, 10);

/** Telegram answers 404 to a token of the wrong shape. */
export const isWrongToken = (error: unknown): boolean =>
  error instanceof TelegramError && (error.code === 401 || error.code === 404);

export const failedAs = (error: unknown, type: DeliveryFailure['type']): boolean =>
  error instanceof DeliveryError && error.failure.type === type;

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Other software puts the token in its webhook's path, so only the host is ever shown. */
export const hostOf = (url: string): string => (URL.canParse(url) ? new URL(url).host : 'another address');

function failureOf({ error_code: code, description, parameters }: ApiError): DeliveryFailure {
  if (parameters?.migrate_to_chat_id) return { type: 'moved', to: `telegram:${parameters.migrate_to_chat_id}` };
  if (parameters?.retry_after) return { type: 'retry', after: parameters.retry_after * SECOND };
  if (code === 403 || (code === 400 && CLOSED_CHAT.test(description))) return { type: 'unreachable' };
  if (code === 400 || code === 413) return { type: 'refused' };
  // A wrong token too: the message can go once the operator has fixed it.
  return { type: 'retry' };
}

function systemCode(error: unknown): string {
  const cause = error instanceof HttpError ? error.error : undefined;
  return cause instanceof Error && 'code' in cause && cause.code ? ` (${cause.code})` : '';
}
