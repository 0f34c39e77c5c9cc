import * as z from 'zod';

const NANOS = 1_000_000n;

/** Times are nanoseconds in a string, which a number could not hold. */
export const toNanos = (time: number): string => String(BigInt(Math.max(0, Math.floor(time))) * NANOS);
export const zTime = z
  .string()
  .regex(/^\d+$/)
  .transform((nanos) => Number(BigInt(nanos) / NANOS));

export const resultOf = <T>(schema: z.ZodType<T>): z.ZodType<T> =>
  z.object({ result: schema }).transform(({ result }) => result);

/** The venue's own app uses the lower half of the 64 bits, and leaves the upper to API clients. */
export const clientOrderId = (clientId: string): string => String(BigInt(`0x${clientId.slice(0, 16)}`) | (1n << 63n));
