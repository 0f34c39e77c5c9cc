import type * as z from 'zod';
import type { JsonObject } from '../../lib/json.ts';
import { parseAnswer, refuseIfBlocked } from '../answer.ts';
import { RefusedError } from '../errors.ts';
import type { VenueContext } from '../venue.ts';

export type Connection = Pick<VenueContext, 'network' | 'http' | 'apiUrl' | 'clock'>;

export interface Api {
  /** `extraWeight` is for long lists, which cost more by the row. */
  info<T>(query: JsonObject & { type: string }, schema: z.ZodType<T>, extraWeight?: number): Promise<T>;
  exchange<T>(body: string, schema: z.ZodType<T>): Promise<T>;
}

const URLS = { mainnet: 'https://api.hyperliquid.xyz', testnet: 'https://api.hyperliquid-testnet.xyz' };

/** These weigh 2, and every other read that we make weighs 20. */
const LIGHT_READS = new Set(['l2Book', 'clearinghouseState', 'spotClearinghouseState', 'orderStatus']);

export function createApi({ network, http, apiUrl }: Connection): Api {
  const base = (apiUrl ?? URLS[network]).replace(/\/+$/, '');

  async function post<T>(path: '/info' | '/exchange', body: string, weight: number, schema: z.ZodType<T>): Promise<T> {
    const response = await http({ url: base + path, method: 'POST', body, weight, repeatable: path === '/info' });
    refuseIfBlocked(response);
    // A body that it cannot decode is answered in plain text, before anything runs.
    if (response.status === 400 || response.status === 422)
      throw new RefusedError('other', response.text.slice(0, 200));
    return parseAnswer(response, schema);
  }

  return {
    info: (query, schema, extraWeight = 0) =>
      post('/info', JSON.stringify(query), (LIGHT_READS.has(query.type) ? 2 : 20) + extraWeight, schema),
    exchange: (body, schema) => post('/exchange', body, 1, schema),
  };
}
