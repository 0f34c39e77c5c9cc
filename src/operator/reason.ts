/** What went wrong, in the words of whoever knows: drizzle only wraps, and a refused connection has no message. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof AggregateError && !error.message) return reasonOf(error.errors[0]);
  return 'query' in error && error.cause ? reasonOf(error.cause) : error.message;
}
