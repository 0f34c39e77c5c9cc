import { randomInt } from 'node:crypto';
import * as z from 'zod';
import type { Access } from '../account.ts';
import { parseAnswer, refuseIfBlocked } from '../answer.ts';
import { NotSentError, RefusedError } from '../errors.ts';
import { refuseIfFirewalled } from '../firewall.ts';
import type { HttpRequest } from '../http.ts';
import type { VenueContext } from '../venue.ts';
import { errorFor, isNonceError, KeyRefusal } from './refusals.ts';
import { type Params, queryOf, signQuery } from './signature.ts';

export interface Api {
  read<T>(path: string, params: Params, weight: number, schema: z.ZodType<T>): Promise<T>;
  /** Only ever a GET. The venue has no read-only credential, so `readSecret` is the key itself. */
  readAs<T>(access: Access, path: string, params: Params, weight: number, schema: z.ZodType<T>): Promise<T>;
  write<T>(access: Access, method: 'POST' | 'DELETE', path: string, body: string, schema: z.ZodType<T>): Promise<T>;
}

export const zSide = z.enum(['BUY', 'SELL']).transform((side) => (side === 'BUY' ? 'buy' : 'sell'));

const URLS = { mainnet: 'https://fapi.asterdex.com', testnet: 'https://fapi.asterdex-testnet.com' };
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const BANNED = 418;
const Failure = z.object({ code: z.coerce.number().negative(), msg: z.string() });
const Agents = z.array(z.object({ agentAddress: z.string().toLowerCase() }));
/** Ids can exceed what a number holds, so they are quoted before parsing. */
const BARE_ID = /"(id|orderId|tranId)":\s*(\d+)/g;

export function createApi({ network, http, apiUrl, clock }: VenueContext): Api {
  const base = `${(apiUrl ?? URLS[network]).replace(/\/+$/, '')}/fapi/v3`;
  let reads = randomInt(999);

  async function call<T>(request: HttpRequest, schema: z.ZodType<T>): Promise<T> {
    const raw = await http(request);
    refuseIfFirewalled(raw);
    refuseIfBlocked(raw);
    if (raw.status === BANNED) throw new RefusedError('rateLimited', "The venue has banned this server's address.");
    const response = { ...raw, text: raw.text.replace(BARE_ID, '"$1":"$2"') };
    if (raw.text.includes('"code"')) {
      const failure = Failure.safeParse(parseAnswer(response, z.unknown()));
      if (failure.success) throw errorFor(failure.data.code, failure.data.msg);
    }
    return parseAnswer(response, schema);
  }

  const get = <T>(path: string, query: string, weight: number, schema: z.ZodType<T>): Promise<T> =>
    call({ url: `${base}/${path}${query && `?${query}`}`, weight, repeatable: true }, schema);

  const readSigned: Api['readAs'] = async ({ owner, signer, readSecret: secret }, path, params, weight, schema) => {
    if (!secret) throw new NotSentError('The key has been erased, and nothing can be read without it.');
    // Actions use whole milliseconds and reads the microseconds between, so a read never spends an action's nonce.
    const sign = (): Promise<string> =>
      signQuery(network, params, { owner, signer, secret }, Math.floor(clock()) * 1000 + 1 + (reads++ % 999));
    try {
      return await get(path, await sign(), weight, schema);
    } catch (error) {
      if (!isNonceError(error)) throw error;
      return get(path, await sign(), weight, schema);
    }
  };

  /** For `catch`: a key counts as revoked only if the list of keys, read afresh, agrees. */
  const confirmingKey =
    (access: Access) =>
    async (error: unknown): Promise<never> => {
      if (!(error instanceof KeyRefusal)) throw error;
      const isGone = await readSigned(access, 'agent', {}, 1, Agents).then(
        (agents) => !agents.some(({ agentAddress }) => agentAddress === access.signer),
        (second: unknown) => second instanceof KeyRefusal && second.isUnknown,
      );
      throw isGone ? new RefusedError('keyRevoked', error.message) : error;
    };

  return {
    read: (path, params, weight, schema) => get(path, queryOf(params), weight, schema),
    readAs: (access, path, params, weight, schema) =>
      readSigned(access, path, params, weight, schema).catch(confirmingKey(access)),
    write: (access, method, path, body, schema) =>
      call({ url: `${base}/${path}`, method, headers: FORM, body, weight: 1 }, schema).catch(confirmingKey(access)),
  };
}
