import * as z from 'zod';
import { memo } from '../../lib/memo.ts';
import { HOUR } from '../../lib/time.ts';
import { parseAnswer, refuseIfBlocked } from '../answer.ts';
import { NotSentError, UnknownError } from '../errors.ts';
import type { HttpResponse } from '../http.ts';
import type { VenueContext } from '../venue.ts';
import { CodedRefusal, hasCode, IP_NOT_ALLOWED, NO_SESSION } from './refusals.ts';

/** The headers that prove a login. The cookie alone can cancel orders, so it lives only in memory. */
type Session = Record<string, string>;

export interface Sessions {
  logIn(apiKey: string): Promise<Session>;
  /** Runs `call` in the key's session, and once more in a new one if the venue says that it has ended. */
  within<T>(apiKey: string, call: (session: Session) => Promise<T>): Promise<T>;
}

const Login = z.object({ status: z.unknown().optional(), code: z.number().optional().catch(undefined) });
const MOST_SESSIONS = 20_000;

export function createSessions({ http, clock }: VenueContext, host: string): Sessions {
  const slots = memo<{ session: Session; renewal?: Promise<Session> }>(clock, HOUR, MOST_SESSIONS);

  async function logIn(apiKey: string): Promise<Session> {
    try {
      const body = JSON.stringify({ api_key: apiKey });
      const url = `${host}/auth/api_key/login`;
      return sessionFrom(await http({ url, headers: { cookie: 'rm=true;' }, body, weight: 1, repeatable: true }));
    } catch (cause) {
      // Whatever became of the login, the call that waited for it has not left.
      throw cause instanceof UnknownError ? new NotSentError('The login to GRVT failed.', { cause }) : cause;
    }
  }

  return {
    logIn,
    async within(apiKey, call) {
      const slot = await slots(apiKey, async () => ({ session: await logIn(apiKey) }));
      const used = slot.session;
      try {
        return await call(used);
      } catch (error) {
        if (!hasCode(error, NO_SESSION)) throw error;
      }
      if (slot.session === used) {
        slot.renewal ??= logIn(apiKey).finally(() => {
          slot.renewal = undefined;
        });
        slot.session = await slot.renewal;
      }
      return call(slot.session);
    },
  };
}

function sessionFrom(response: HttpResponse): Session {
  refuseIfBlocked(response);
  const { headers, status, text } = response;
  const cookies = [headers['set-cookie'] ?? []].flat();
  const cookie = cookies.map((each) => /^gravity=[^;]+/.exec(each)?.[0]).find(Boolean);
  const account = headers['x-grvt-account-id'];
  if (cookie) return { cookie, ...(account && { 'x-grvt-account-id': String(account) }) };

  const answer = parseAnswer(response, Login);
  if (answer.status === 'success') throw new UnknownError('The login came back without its cookie.');
  // No source shows a failed login, so only an answer that blames the key ends it. The text may quote the key.
  const blamesKey =
    answer.code === undefined
      ? status === 401 || /api.?key (is )?(not found|invalid|expired)|invalid api.?key/i.test(text)
      : answer.code === NO_SESSION;
  const message =
    answer.code === IP_NOT_ALLOWED
      ? "The API key's IP list bars this server."
      : `GRVT refused the login (HTTP ${status}).`;
  throw new CodedRefusal(answer.code, blamesKey ? 'keyRevoked' : 'other', message);
}
