import { getAddress, type Hex } from 'viem';
import { signMessage } from 'viem/accounts';
import * as z from 'zod';
import type { JsonObject } from '../../lib/json.ts';
import type { Access } from '../account.ts';
import { parseAnswer, refuseIfBlocked } from '../answer.ts';
import { RefusedError, UnknownError } from '../errors.ts';
import type { VenueContext } from '../venue.ts';
import { CODES, errorFor, hasCode, KEY_CODES, orNothing } from './refusals.ts';

export type Call = <T>(method: string, params: JsonObject, result: z.ZodType<T>) => Promise<T>;

export interface Api {
  public: Call;
  /** Private calls, as the holder of `readSecret`. */
  as(access: Access): Call;
  /** Private calls with the owner's own signed timestamp, which is good only for a moment. */
  asOwner(owner: string, pass: string): Call;
}

const URLS = { mainnet: 'https://api.derive.xyz/v3', testnet: 'https://testnet.api.derive.xyz/v3' };
const READS = /^public\/|\/(get_|poll_|rfq_get_|session_keys)/;

const Failure = z.object({
  code: z.union([z.number(), z.string()]).pipe(z.coerce.number()),
  message: z.string(),
  data: z.unknown().optional(),
});
const Wallets = z.object({ wallets: z.array(z.string()) });

export const pass = (time: number, signature: Hex): string => `${time}:${signature}`;

/** A session key's signed timestamp never goes stale, so it serves as the credential for reads and cancels. */
export const passFor = async (secret: string, time: number): Promise<string> =>
  pass(time, await signMessage({ message: String(time), privateKey: secret as Hex }));

export function createApi({ network, http, apiUrl }: VenueContext): Api {
  const base = (apiUrl ?? URLS[network]).replace(/\/+$/, '');

  const caller =
    (headers?: Record<string, string>): Call =>
    async (method, params, result) => {
      const response = await http({
        url: `${base}/${method}`,
        headers,
        body: JSON.stringify(params),
        // Private calls are counted for each wallet, not for our address.
        weight: headers ? 0 : 1,
        repeatable: READS.test(method),
      });
      refuseIfBlocked(response);
      const { status, text } = response;
      if (status === 403 && text.includes('restricted_region')) throw new RefusedError('region', 'restricted_region');
      if ([400, 401, 403, 404].includes(status) && !text.includes('"code"')) {
        throw new RefusedError('other', `HTTP ${status} ${text.slice(0, 200)}`);
      }
      const answer = parseAnswer(response, z.object({ error: Failure.nullish(), result: result.optional() }));
      if (answer.error) throw errorFor(answer.error);
      if (answer.result === undefined) throw new UnknownError(`The venue's answer (HTTP ${status}) has no result.`);
      return answer.result;
    };

  const open = caller();

  function asOwner(owner: string, signed: string): Call {
    const [time = '', signature = ''] = signed.split(':');
    return caller({ 'X-DeriveWallet': getAddress(owner), 'X-DeriveTimestamp': time, 'X-DeriveSignature': signature });
  }

  /** Asked without any signature of ours, so that a fault in one cannot pass for a revoked key. */
  async function isGone({ owner, signer }: Access): Promise<boolean> {
    const params = { public_session_key: getAddress(signer) };
    const found = await open('public/get_wallets_from_session_key', params, Wallets).catch(orNothing(CODES.unknownKey));
    return !found?.wallets.some((wallet) => wallet.toLowerCase() === owner);
  }

  return {
    public: open,
    asOwner,
    as: (access) => async (method, params, result) => {
      try {
        return await asOwner(access.owner, access.readSecret ?? '')(method, params, result);
      } catch (error) {
        if (!hasCode(error, ...KEY_CODES) || !(await isGone(access).catch(() => false))) throw error;
        throw new RefusedError('keyRevoked', error.message);
      }
    },
  };
}

const PAGE_SIZE = 1000;
const MOST_PAGES = 20;
const Pagination = z.object({ pagination: z.object({ num_pages: z.int() }) });

/** Every row of a paged list, up to 20,000. `rows` picks them out of one page. */
export async function readPages<T>(call: Call, method: string, params: JsonObject, rows: z.ZodType<T[]>): Promise<T[]> {
  const Page = z.preprocess((page) => [page, page], z.tuple([rows, Pagination]));
  const all: T[] = [];
  for (let page = 1, last = 1; page <= last; page++) {
    const [found, { pagination }] = await call(method, { ...params, page, page_size: PAGE_SIZE }, Page);
    all.push(...found);
    last = Math.min(pagination.num_pages, MOST_PAGES);
  }
  return all;
}
