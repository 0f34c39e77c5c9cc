import * as z from 'zod';
import type { Access } from '../account.ts';
import { parseAnswer, refuseIfBlocked } from '../answer.ts';
import { RefusedError } from '../errors.ts';
import type { HttpRequest, HttpResponse } from '../http.ts';
import type { VenueContext } from '../venue.ts';
import { toBody } from './messages.ts';
import { CODES, errorFor, hasCode } from './refusals.ts';
import { senderOf } from './units.ts';

type Host = 'gateway' | 'trigger';

export interface Api {
  query<T>(query: object, weight: number, schema: z.ZodType<T>, host?: Host): Promise<T>;
  execute<T>(host: Host, body: string, schema: z.ZodType<T>): Promise<T>;
  /** A string is a path under `/v2`. The archive trails the engine. */
  archive<T>(query: object | string, weight: number, schema: z.ZodType<T>): Promise<T>;
}

const STAGES = { mainnet: 'prod', testnet: 'test' };

const Status = z.discriminatedUnion('status', [
  z.object({ status: z.literal('success') }),
  z.object({ status: z.literal('failure'), error_code: z.int(), error: z.string() }),
]);
const Blocked = z.object({ reason: z.string() });

export function createApi({ network, http, apiUrl }: VenueContext): Api {
  async function call(host: Host | 'archive', path: string, request: Omit<HttpRequest, 'url'>): Promise<HttpResponse> {
    const base = apiUrl ? `${apiUrl.replace(/\/+$/, '')}/${host}` : `https://${host}.${STAGES[network]}.nado.xyz`;
    // The edge turns away a request that does not accept compression.
    const response = await http({ ...request, url: `${base}${path}`, headers: { 'accept-encoding': 'gzip' } });
    refuseIfBlocked(response);
    if (response.status !== 403) return response;
    throw new RefusedError('other', `Blocked: ${parseAnswer(response, Blocked).reason}`);
  }

  /** A failure comes with HTTP 200. */
  function dataIn<T>(response: HttpResponse, schema: z.ZodType<T>): T {
    const answer = parseAnswer(response, Status);
    if (answer.status === 'failure') throw errorFor(answer.error_code, answer.error);
    return parseAnswer(
      response,
      z
        .looseObject({})
        .transform(({ data }) => data)
        .pipe(schema),
    );
  }

  return {
    query: async (query, weight, schema, host = 'gateway') =>
      dataIn(await call(host, '/v1/query', { body: toBody(query), weight, repeatable: true }), schema),
    // These count against the wallet, not the IP address.
    execute: async (host, body, schema) => dataIn(await call(host, '/v1/execute', { body, weight: 0 }), schema),
    async archive(query, weight, schema) {
      const [path, body] = typeof query === 'string' ? [`/v2/${query}`] : ['/v1', toBody(query)];
      return parseAnswer(await call('archive', path, { body, weight, repeatable: true }), schema);
    },
  };
}

const Slot = z.object({ linked_signer: z.string().toLowerCase() });

/** The zero address where the slot is empty. */
export const readSigner = async (api: Api, subaccount: string): Promise<string> =>
  (await api.query({ type: 'linked_signer', subaccount }, 5, Slot)).linked_signer;

export const holdsSlot = async (api: Api, access: Access): Promise<boolean> =>
  (await readSigner(api, senderOf(access))) === access.signer;

/** A fault in our signer gets the same code as an evicted key, so only the slot proves that ours is gone. */
export const explainSigner =
  (api: Api, access: Access) =>
  async (error: unknown): Promise<never> => {
    if (!hasCode(error, CODES.notSigner) || (await holdsSlot(api, access).catch(() => true))) throw error;
    throw new RefusedError('keyRevoked', error.message, { cause: error });
  };
