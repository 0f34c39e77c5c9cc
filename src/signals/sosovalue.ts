import * as z from 'zod';
import { createVenueStore } from '../db/venue-store.ts';
import type { Services } from '../services.ts';
import { parseAnswer } from '../venues/answer.ts';
import { RefusedError } from '../venues/errors.ts';
import { createHttp, withPriority } from '../venues/http.ts';

/** The rows of one answer. A row that cannot be read, such as a day that is not settled, is left out. */
export type Get = <T>(path: string, row: z.ZodType<T>) => Promise<T[]>;

const API_URL = 'https://openapi.sosovalue.com/openapi/v1';
const CALLS_PER_MINUTE = 20;
const CODES: Record<number, 'rateLimited' | 'keyRevoked'> = {
  402901: 'rateLimited',
  400101: 'keyRevoked',
  400102: 'keyRevoked',
};

const Rows = z.array(z.unknown());
const Envelope = z.object({
  code: z.coerce.number(),
  message: z.string().nullish(),
  msg: z.string().nullish(),
  data: z.union([Rows, z.object({ list: Rows.nullish() }).transform(({ list }) => list)]).nullish(),
});

export function createSosovalue({ config, db, clock }: Services): Get {
  const { apiKey = '', apiUrl = API_URL } = config.sosovalue ?? {};
  const http = createHttp({ weightPerMinute: CALLS_PER_MINUTE, meter: createVenueStore(db).meter('sosovalue'), clock });

  return async (path, row) => {
    const request = { url: apiUrl + path, headers: { 'x-soso-api-key': apiKey }, weight: 1, repeatable: true };
    // Nothing else spends this budget, so there is no trader to leave half of it for.
    const response = await withPriority('trader', () => http(request));
    const { code, message, msg, data } = parseAnswer(response, Envelope);
    if (code !== 0 || response.status !== 200) {
      throw new RefusedError(CODES[code] ?? 'other', `SoSoValue answered ${code}: ${message ?? msg}`);
    }
    return (data ?? []).flatMap((each) => {
      const parsed = row.safeParse(each);
      return parsed.success ? [parsed.data] : [];
    });
  };
}
