import { createPublicKey, verify } from 'node:crypto';
import { type Clock, MINUTE, SECOND } from '../../lib/time.ts';

const FRESH = 5 * MINUTE;

/** Tells whether Discord sent this very body, and lately. Without a key, nothing passes. */
export function verifier(publicKey: string | undefined, clock: Clock): (headers: Headers, body: Buffer) => boolean {
  if (!publicKey) return () => false;
  const x = Buffer.from(publicKey, 'hex').toString('base64url');
  const key = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } });

  return (headers, body) => {
    const timestamp = headers.get('x-signature-timestamp') ?? '';
    const signature = headers.get('x-signature-ed25519') ?? '';
    return (
      Math.abs(clock() - Number(timestamp) * SECOND) <= FRESH &&
      /^[0-9a-f]{128}$/i.test(signature) &&
      verify(null, Buffer.concat([Buffer.from(timestamp), body]), key, Buffer.from(signature, 'hex'))
    );
  };
}
