import * as z from 'zod';
import { Problem } from '../../lib/problem.ts';
import type { Access } from '../account.ts';
import { parseAnswer, refuseIfBlocked } from '../answer.ts';
import { RefusedError, VenueError } from '../errors.ts';
import { refuseIfFirewalled } from '../firewall.ts';
import type { HttpRequest } from '../http.ts';
import type { VenueContext } from '../venue.ts';
import { CODES, errorFor, hasCode } from './refusals.ts';
import { tokenAt } from './tokens.ts';
import type { SignedTransaction } from './transaction.ts';

type Query = Record<string, string | number>;
export type Reader = Pick<Access, 'readSecret'>;

export interface Api {
  /** A public read that no signature or outcome rests on. Only these go through the operator's proxy. */
  browse<T>(path: string, query: Query, schema: z.ZodType<T>): Promise<T>;
  /** A public read from the venue itself. A reader's token moves it from the shared budget to their wallet's. */
  read<T>(path: string, query: Query, schema: z.ZodType<T>, reader?: Reader): Promise<T>;
  readPrivate<T>(path: string, query: Query, schema: z.ZodType<T>, reader: Reader): Promise<T>;
  /** Returns once the transaction is queued, which says nothing of what will come of it. */
  submit(tx: SignedTransaction, reader?: Reader): Promise<void>;
}

const URLS = { mainnet: 'https://mainnet.zklighter.elliot.ai', testnet: 'https://testnet.zklighter.elliot.ai' };

export const zInteger = z.union([
  z.int(),
  z
    .string()
    .regex(/^-?\d+$/)
    .transform(Number),
]);
export const zId = z.union([z.string(), z.int().transform(String)]);
/** An empty list may be `null` or absent. */
export const zList = <T>(row: z.ZodType<T>): z.ZodType<T[]> =>
  z
    .array(row)
    .nullish()
    .transform((rows) => rows ?? []);

const Status = z.object({ code: zInteger, message: z.string().optional() });
const Queued = z.object({ tx_hash: z.string() });

/** Order indexes pass 2^53, where `JSON.parse` would round them. */
const quoteOrderIds = (json: string): string => json.replace(/("(?:ask|bid)_id":\s*)(\d+)/g, '$1"$2"');

const addressOf = (base: string, path: string, query: Query = {}): string => {
  const search = new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)])).toString();
  return `${base.replace(/\/+$/, '')}/api/v1/${path}${search && `?${search}`}`;
};

export function createApi({ network, http, apiUrl, settings, clock }: VenueContext): Api {
  const base = apiUrl ?? URLS[network];
  const { PROXY_URL, PROXY_API_KEY } = settings;

  async function call<T>(request: HttpRequest, schema: z.ZodType<T>): Promise<T> {
    const response = await http({ ...request, repeatable: request.body === undefined });
    refuseIfFirewalled(response);
    refuseIfBlocked(response);
    if (response.status === 405) throw new RefusedError('rateLimited', 'The venue answered HTTP 405.');
    const { code, message } = parseAnswer(response, Status);
    if (code !== 200) throw errorFor(code, message);
    return parseAnswer({ ...response, text: quoteOrderIds(response.text) }, schema);
  }

  /** The venue counts a call with a token against its wallet alone. */
  const get = <T>(path: string, query: Query, schema: z.ZodType<T>, token?: string): Promise<T> =>
    call({ url: addressOf(base, path, query), headers: authorization(token), weight: token ? 0 : 1 }, schema);

  /** A dead token must not stop a call that needs none. */
  async function preferringToken<T>(reader: Reader | undefined, attempt: (token?: string) => Promise<T>): Promise<T> {
    const token = tokenAt(reader?.readSecret, clock());
    return attempt(token).catch((error: unknown) => {
      if (token && hasCode(error, CODES.badToken)) return attempt();
      throw error;
    });
  }

  return {
    read: (path, query, schema, reader) => preferringToken(reader, (token) => get(path, query, schema, token)),

    async readPrivate(path, query, schema, reader) {
      const token = tokenAt(reader.readSecret, clock());
      if (!token) throw new Problem('lighter.tokensSpent');
      return get(path, query, schema, token);
    },

    async browse(path, query, schema) {
      if (!PROXY_URL) return get(path, query, schema);
      const headers = PROXY_API_KEY ? { 'x-api-key': PROXY_API_KEY } : undefined;
      return call({ url: addressOf(PROXY_URL, path, query), headers, weight: 0 }, schema).catch((error: unknown) => {
        if (error instanceof VenueError) return get(path, query, schema);
        throw error;
      });
    },

    async submit({ type, info }, reader) {
      const body = new URLSearchParams({ tx_type: String(type), tx_info: info }).toString();
      await preferringToken(reader, (token) => {
        const headers = { 'content-type': 'application/x-www-form-urlencoded', ...authorization(token) };
        // Whether a token takes a transaction off the shared budget is not known, so it is counted.
        return call({ url: addressOf(base, 'sendTx'), headers, body, weight: 1 }, Queued);
      });
    },
  };
}

const authorization = (token: string | undefined): Record<string, string> => (token ? { authorization: token } : {});
