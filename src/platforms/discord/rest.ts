import type { RESTJSONErrorCodes as Code } from 'discord-api-types/v10';
import manifest from '../../../package.json' with { type: 'json' };
import type { Attachment } from '../../cards/card.ts';
import { DeliveryError, type DeliveryFailure } from '../../chat/messenger.ts';
import type { DiscordConfig } from '../../config/config.ts';
import { MINUTE, SECOND } from '../../lib/time.ts';

const TIMEOUT = 10 * SECOND;
const USER_AGENT = `DiscordBot (pkg:npm/${manifest.name}, ${manifest.version})`;

const OPENING_DMS_TOO_FAST: Code.OpeningDirectMessagesTooFast = 40003;
const BAD_INTERACTION_TOKEN: Code.InvalidWebhookToken = 50027;
const UNREACHABLE: Code[] = [
  10003 satisfies Code.UnknownChannel,
  10004 satisfies Code.UnknownGuild,
  10013 satisfies Code.UnknownUser,
  50001 satisfies Code.MissingAccess,
  50007 satisfies Code.CannotSendMessagesToThisUser,
  50013 satisfies Code.MissingPermissions,
  50278 satisfies Code.CannotSendMessagesToThisUserDueToHavingNoMutualGuilds,
  160005 satisfies Code.ThreadLocked,
];

export interface Call {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH';
  path: string;
  body?: unknown;
  file?: Attachment;
}

/** Discord answered, and not with success. `code` is its own, absent when something in front of it spoke. */
export class DiscordError extends DeliveryError {
  constructor(
    failure: DeliveryFailure,
    message: string,
    readonly status: number,
    readonly code?: number,
  ) {
    super(failure, message);
  }
}

interface ErrorBody {
  code?: number;
  message?: string;
  errors?: unknown;
  retry_after?: number;
}

/** One attempt. An interaction's path holds its token, so no error names the path or keeps a cause that might. */
export async function call<T>(config: DiscordConfig, { method, path, body, file }: Call): Promise<T> {
  const headers: Record<string, string> = { 'user-agent': USER_AGENT };
  if (!/^\/(webhooks|interactions)\//.test(path)) headers.authorization = `Bot ${config.token}`;
  if (body && !file) headers['content-type'] = 'application/json';

  let response: Response;
  let text: string;
  try {
    response = await fetch(config.apiUrl + path, {
      method,
      headers,
      body: file ? multipart(body, file) : JSON.stringify(body),
      redirect: 'error',
      signal: AbortSignal.timeout(TIMEOUT),
    });
    text = await response.text();
  } catch (error) {
    const { name, cause } = error as Error & { cause?: { code?: string } };
    throw new DeliveryError({ type: 'retry' }, `Discord did not answer (${cause?.code ?? name})`);
  }

  const answer = parseJson(text);
  if (!response.ok) throw toError(response, answer ?? {});
  if (text && !answer) throw new DeliveryError({ type: 'retry' }, 'Discord sent an answer that is not JSON');
  return answer as T;
}

function multipart(body: unknown, file: Attachment): FormData {
  const form = new FormData();
  form.set('payload_json', JSON.stringify(body));
  form.set('files[0]', new Blob([new Uint8Array(file.bytes)]), file.name);
  return form;
}

function parseJson(text: string): object | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function toError(response: Response, body: ErrorBody): DiscordError {
  const details = body.errors ? ` ${JSON.stringify(body.errors).slice(0, 500)}` : '';
  const reason = body.code ? `: ${body.message} (${body.code})${details}` : '';
  const message = `Discord answered ${response.status}${reason}`;
  return new DiscordError(failureOf(response, body), message, response.status, body.code);
}

function failureOf({ status, headers }: Response, { code, retry_after }: ErrorBody): DeliveryFailure {
  if (status === 429 || code === OPENING_DMS_TOO_FAST) {
    const seconds = Number(retry_after ?? headers.get('retry-after'));
    return seconds > 0 ? { type: 'retry', after: Math.ceil(seconds * SECOND) } : { type: 'retry' };
  }
  if (status >= 500) return { type: 'retry' };
  if (code !== undefined && UNREACHABLE.includes(code)) return { type: 'unreachable' };
  // A wrong bot token or a blocked address is not the message's fault. Many such answers get the address banned.
  const lockedOut = status === 401 ? code !== BAD_INTERACTION_TOKEN : status === 403 && code === undefined;
  return lockedOut ? { type: 'retry', after: MINUTE } : { type: 'refused' };
}
