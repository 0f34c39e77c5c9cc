import * as z from 'zod';
import type { JsonObject } from '../../lib/json.ts';
import type { Access } from '../account.ts';
import { parseAnswer, refuseIfBlocked } from '../answer.ts';
import { NotSentError } from '../errors.ts';
import type { HttpRequest } from '../http.ts';
import type { VenueContext } from '../venue.ts';
import { errorFor } from './refusals.ts';
import { createSessions } from './session.ts';

/** An account's `owner` is its sub-account id, and its `readSecret` is the API key. */
export interface Api {
  read<T>(name: string, query: JsonObject, schema: z.ZodType<T>): Promise<T>;
  readAs<T>(access: Access, name: string, query: JsonObject, schema: z.ZodType<T>): Promise<T>;
  write<T>(access: Access, name: string, body: string, schema: z.ZodType<T>): Promise<T>;
  /** Proves the API key afresh, since a session may outlive it. */
  logIn(access: Access): Promise<unknown>;
}

const DOMAINS = { mainnet: 'grvt.io', testnet: 'testnet.grvt.io' };
const Failure = z.object({ code: z.number().optional(), message: z.string().optional() });

export function createApi(context: VenueContext): Api {
  const { network, http, apiUrl } = context;
  const host = (name: string): string => apiUrl?.replace(/\/+$/, '') ?? `https://${name}.${DOMAINS[network]}`;
  const sessions = createSessions(context, host('edge'));

  async function post<T>(
    service: 'market-data' | 'trades',
    name: string,
    request: Pick<HttpRequest, 'body' | 'headers' | 'repeatable'>,
    schema: z.ZodType<T>,
  ): Promise<T> {
    const response = await http({ ...request, url: `${host(service)}/full/v1/${name}`, weight: 1 });
    refuseIfBlocked(response);
    const { code, message = '' } = parseAnswer(response, Failure);
    if (code) throw errorFor(response.status, code, message);
    return parseAnswer(response, schema);
  }

  return {
    read: (name, query, schema) => post('market-data', name, { body: JSON.stringify(query), repeatable: true }, schema),
    async readAs(access, name, query, schema) {
      const body = JSON.stringify({ sub_account_id: access.owner, ...query });
      return sessions.within(apiKeyOf(access), (headers) =>
        post('trades', name, { body, headers, repeatable: true }, schema),
      );
    },
    write: async (access, name, body, schema) =>
      sessions.within(apiKeyOf(access), (headers) => post('trades', name, { body, headers }, schema)),
    logIn: async (access) => sessions.logIn(apiKeyOf(access)),
  };
}

function apiKeyOf({ readSecret }: Access): string {
  if (!readSecret) throw new NotSentError('The API key has been erased.');
  return readSecret;
}

type Page<T> = { result: T[]; next?: string | null };

const PAGE_SIZE = 1000;
const MOST_PAGES = 50;

/** Oldest first. The venue pages from the newest, and an empty page need not be the last. */
export async function readPages<T>(
  row: z.ZodType<T>,
  read: (paging: JsonObject, schema: z.ZodType<Page<T>>) => Promise<Page<T>>,
): Promise<T[]> {
  const schema = z.object({ result: z.array(row), next: z.string().nullish() });
  const rows: T[] = [];
  const cursors = new Set<string>();
  let cursor = '';
  do {
    cursors.add(cursor);
    const page = await read({ limit: PAGE_SIZE, ...(cursor && { cursor }) }, schema);
    rows.push(...page.result);
    cursor = page.next ?? '';
  } while (!cursors.has(cursor) && cursors.size < MOST_PAGES);
  return rows.reverse();
}
