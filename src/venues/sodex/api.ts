import * as z from 'zod';
import { parseAnswer, refuseIfBlocked } from '../answer.ts';
import { UnknownError } from '../errors.ts';
import type { HttpResponse } from '../http.ts';
import type { Market } from '../market.ts';
import type { VenueContext } from '../venue.ts';

/** The two engines share an account id, and nothing else: not money, keys or market ids. */
export const ENGINES = ['spot', 'perps'] as const;
export type Engine = (typeof ENGINES)[number];
export const engineOf = ({ kind }: Market): Engine => (kind === 'spot' ? 'spot' : 'perps');

export const Write = z.object({
  method: z.enum(['POST', 'DELETE']),
  path: z.string(),
  headers: z.record(z.string(), z.string()),
  body: z.string(),
});
export type Write = z.infer<typeof Write>;

export interface Api {
  read<T>(path: string, weight: number, schema: z.ZodType<T>): Promise<T>;
  /** Failures come inside HTTP 200, as a sentence. */
  write<T>(request: Write, schema: z.ZodType<T>): Promise<{ data: T } | { error: string }>;
}

/** An empty list may be sent as null. */
export const listOf = <T>(row: z.ZodType<T>): z.ZodType<T[]> =>
  z
    .array(row)
    .nullish()
    .transform((rows) => rows ?? []);

export const zSide = z.enum(['BUY', 'SELL']).transform((side) => (side === 'BUY' ? 'buy' : 'sell'));

const URLS = { mainnet: 'https://mainnet-gw.sodex.dev', testnet: 'https://testnet-gw.sodex.dev' };
const Envelope = z.object({ code: z.number(), error: z.string().nullish() });
/** Reads fail now and then with an internal error, which must never pass for an empty list. */
const READ_ATTEMPTS = 3;

export function createApi({ network, http, apiUrl }: VenueContext): Api {
  const base = `${(apiUrl ?? URLS[network]).replace(/\/+$/, '')}/api/v1`;

  return {
    async read(path, weight, schema) {
      for (let attempt = 1; ; attempt++) {
        const answer = open(await http({ url: base + path, weight, repeatable: true }), schema);
        if ('data' in answer) return answer.data;
        if (attempt === READ_ATTEMPTS) throw new UnknownError(`The venue could not answer: ${answer.error}`);
      }
    },
    write: async ({ path, ...request }, schema) =>
      open(await http({ ...request, url: base + path, weight: path.startsWith('/user/') ? 20 : 1 }), schema),
  };
}

function open<T>(response: HttpResponse, schema: z.ZodType<T>): { data: T } | { error: string } {
  refuseIfBlocked(response);
  const { code, error } = parseAnswer(response, Envelope);
  if (code !== 0) return { error: (error ?? `code ${code}`).slice(0, 200) };
  return { data: parseAnswer(response, z.object({ data: schema })).data };
}
