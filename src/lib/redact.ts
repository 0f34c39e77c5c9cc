const HIDDEN = '[redacted]';
const MAX_DEPTH = 12;

/** Secrets that are known by their look. What a pattern captures is kept. */
const SHAPES = [
  // Telegram bot tokens.
  /()\d{5,}(?::|%3A)[\w-]{30,}/gi,
  /(\/bot)\d+(?::|%3A)[\w-]+/gi,
  // Discord interaction tokens: in a route, or by their start, which is "interaction:" in base64.
  /(\/(?:webhooks|interactions)\/\d+\/)[\w.-]+/g,
  /()aW50ZXJhY3Rpb246[\w.-]+/g,
  /(\/link\/)[\w-]{16,}/g,
  /(\b(?:Bearer|Bot) )[\w.~+/=-]{20,}/g,
  /(:\/\/[^\s:/@]*:)[^\s/]+(?=@)/g,
  /([?&][\w-]*(?:key|token|secret|password|signature)=)[^\s&"]+/gi,
  // Private keys. Hashes and signatures look the same, and go with them.
  /()(?:0x)?[0-9a-f]{60,}/gi,
  /(ed25519:)\w{32,}/g,
  // Sealed keys.
  /()\bv1\.[0-9a-f]{8}\.[\w-]+/g,
  // Drizzle appends a failed query's parameters to its message, and Postgres quotes a value that it cannot read.
  /(\nparams: ).*?(?=\n {4}at |$)/gs,
  /(invalid input (?:syntax|value) for [^:]+: ).*/g,
];

const SECRET_FIELD = /secret|token|password|private.?key|api.?key|encryption|authorization|cookie|credential|mnemonic/i;
/** Where drizzle and Postgres errors hold a query's values. */
const QUERY_FIELD = /^(params|parameters|args|detail|where)$/;

export function redactText(text: string, secrets: string[]): string {
  const withoutKnown = secrets
    .filter(Boolean)
    .toSorted((a, b) => b.length - a.length)
    .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN).replaceAll(encodeURIComponent(secret), HIDDEN), text);
  return SHAPES.reduce((rest, shape) => rest.replace(shape, `$1${HIDDEN}`), withoutKnown);
}

/** A plain copy of `value` without its secrets. Errors keep their type, message, stack and cause. */
export function redact(value: unknown, secrets: string[], parents: unknown[] = []): unknown {
  if (typeof value === 'string') return redactText(value, secrets);
  if (typeof value !== 'object' || value === null) return value;
  if (parents.includes(value) || parents.length > MAX_DEPTH) return '[omitted]';
  if (ArrayBuffer.isView(value)) return `[${value.byteLength} bytes]`;

  const inner = (child: unknown): unknown => redact(child, secrets, [...parents, value]);
  if (Array.isArray(value)) return value.map(inner);
  const isError = value instanceof Error;
  if (!isError && 'toJSON' in value && typeof value.toJSON === 'function') return inner(value.toJSON());

  const hides = (name: string): boolean => SECRET_FIELD.test(name) || (isError && QUERY_FIELD.test(name));
  return Object.fromEntries(
    Object.entries(isError ? fieldsOf(value) : value).map(([name, child]) => [
      redactText(name, secrets),
      hides(name) ? HIDDEN : inner(child),
    ]),
  );
}

function fieldsOf(error: Error): object {
  const { name, message, stack, cause } = error;
  return {
    ...error,
    type: name,
    message,
    stack,
    cause,
    ...(error instanceof AggregateError && { errors: error.errors }),
  };
}
