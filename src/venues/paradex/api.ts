import * as z from 'zod';
import { memo } from '../../lib/memo.ts';
import { Problem } from '../../lib/problem.ts';
import { MINUTE } from '../../lib/time.ts';
import type { Access } from '../account.ts';
import { parseAnswer, refuseIfBlocked, zDecimal } from '../answer.ts';
import { RefusedError } from '../errors.ts';
import type { HttpRequest, HttpResponse } from '../http.ts';
import type { VenueContext } from '../venue.ts';
import { loginIn } from './login.ts';
import { errorFor, hasCode } from './refusals.ts';

type Query = Record<string, string | number>;

export const Write = z.object({ method: z.enum(['POST', 'DELETE']), path: z.string(), body: z.string().optional() });
export type Write = z.infer<typeof Write>;

export interface Api {
  /** Private where `access` is given. */
  read<T>(path: string, query: Query, schema: z.ZodType<T>, access?: Access): Promise<T>;
  /** Sent once, whatever the answer. */
  write(write: Write, token: string): Promise<HttpResponse>;
  /** From memory, if one is fresh. */
  token(access: Access): Promise<string>;
  /** Asks the venue for a token, and keeps it in place of the last. */
  logIn(access: Access): Promise<string>;
  /** Succeeds only for the account's main key. */
  logInAsMain(access: Access): Promise<void>;
}

const URLS = { mainnet: 'https://api.prod.paradex.trade', testnet: 'https://api.testnet.paradex.trade' };
/** A token lasts five minutes. */
const TOKEN_KEPT = 3 * MINUTE;

/** A missing decimal arrives as an empty string. */
export const zMaybe = z.preprocess(
  (value) => (value === '' || value === null ? undefined : value),
  zDecimal.optional(),
);
export const zTime = z.union([z.int(), z.string().regex(/^\d+$/).transform(Number)]);
export const zSide = z.enum(['BUY', 'SELL']).transform((side) => (side === 'BUY' ? 'buy' : 'sell'));
export const zResults = <T>(row: z.ZodType<T>): z.ZodType<T[]> =>
  z.object({ results: z.array(row).nullable() }).transform(({ results }) => results ?? []);

const Failure = z.object({ error: z.string(), message: z.string().nullish() });
const Token = z.object({ jwt_token: z.string().min(1) });

const bearer = (token: string): Record<string, string> => ({ authorization: `Bearer ${token}` });

export function createApi({ network, http, apiUrl, clock }: VenueContext): Api {
  const base = `${(apiUrl ?? URLS[network]).replace(/\/+$/, '')}/v1`;
  const sessions = memo<{ token: string }>(clock, TOKEN_KEPT);

  async function call(path: string, request: Omit<HttpRequest, 'url' | 'weight'>): Promise<HttpResponse> {
    const response = await http({ ...request, url: `${base}${path}`, weight: 1 });
    refuseIfBlocked(response);
    if (response.status < 300) return response;
    const { error, message } = parseAnswer(response, Failure);
    throw errorFor(error, message);
  }

  async function newToken({ readSecret }: Access, path: string): Promise<string> {
    const headers = loginIn(readSecret, clock());
    if (!headers) throw new Problem('paradex.loginSpent');
    return parseAnswer(await call(path, { method: 'POST', headers, repeatable: true }), Token).jwt_token;
  }

  /** The venue judges the public key in the address, which it once accepted, so no signature of ours can cause this. */
  const subkeyToken = (access: Access): Promise<string> =>
    newToken(access, `/auth/${access.signer}`).catch((error: unknown) => {
      throw hasCode(error, 'INVALID_SUBKEY') ? new RefusedError('keyRevoked', error.message, { cause: error }) : error;
    });

  const sessionOf = (access: Access, load: () => Promise<string>): Promise<{ token: string }> =>
    sessions(`${access.owner} ${access.signer}`, async () => ({ token: await load() }));

  const token = async (access: Access): Promise<string> => (await sessionOf(access, () => subkeyToken(access))).token;

  async function logIn(access: Access): Promise<string> {
    const fresh = await subkeyToken(access);
    (await sessionOf(access, async () => fresh)).token = fresh;
    return fresh;
  }

  return {
    token,
    logIn,
    logInAsMain: async (access) => void (await newToken(access, '/auth')),
    write: ({ method, path, body }, jwt) => call(path, { method, body, headers: bearer(jwt) }),

    async read(path, query, schema, access) {
      const search = new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]));
      const get = (headers?: Record<string, string>): Promise<HttpResponse> =>
        call(search.size > 0 ? `${path}?${search}` : path, { headers, repeatable: true });
      if (!access) return parseAnswer(await get(), schema);

      const response = await get(bearer(await token(access))).catch(async (error: unknown) => {
        if (!hasCode(error, 'INVALID_TOKEN')) throw error;
        return get(bearer(await logIn(access)));
      });
      return parseAnswer(response, schema);
    },
  };
}
