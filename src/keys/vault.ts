import { createCipheriv, createDecipheriv, createHash, randomBytes } from 'node:crypto';

/** What a sealed value belongs to. It opens for nothing else. */
export interface Binding {
  userId: string;
  venue: string;
  network: string;
  purpose: string;
}

export interface Vault {
  /** Gives `v1.<key id>.<base64url of nonce, tag and ciphertext>`, under the newest key. */
  seal(secret: string, binding: Binding): string;
  /** Throws a `VaultError`. */
  open(sealed: string, binding: Binding): string;
  /** How every value sealed under the newest key begins. */
  prefix: string;
}

export class VaultError extends Error {
  override name = 'VaultError';
}

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** Takes keys of 64 hex digits, newest first. */
export function createVault(encryptionKeys: [string, ...string[]]): Vault {
  const newest = readKey(encryptionKeys[0]);
  const known = encryptionKeys.map(readKey);

  return {
    prefix: newest.prefix,

    seal(secret, binding) {
      const nonce = randomBytes(NONCE_BYTES);
      const cipher = createCipheriv(CIPHER, newest.bytes, nonce).setAAD(associatedData(binding));
      const ciphertext = Buffer.concat([cipher.update(secret, 'utf8'), cipher.final()]);
      return newest.prefix + Buffer.concat([nonce, cipher.getAuthTag(), ciphertext]).toString('base64url');
    },

    open(sealed, binding) {
      const key = known.find(({ prefix }) => sealed.startsWith(prefix));
      if (!key) throw new VaultError('This value was sealed under a key that is not in ENCRYPTION_KEY.');

      const body = Buffer.from(sealed.slice(key.prefix.length), 'base64url');
      try {
        const decipher = createDecipheriv(CIPHER, key.bytes, body.subarray(0, NONCE_BYTES), {
          authTagLength: TAG_BYTES,
        });
        decipher.setAAD(associatedData(binding)).setAuthTag(body.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
        return Buffer.concat([decipher.update(body.subarray(NONCE_BYTES + TAG_BYTES)), decipher.final()]).toString();
      } catch (cause) {
        throw new VaultError('This value was altered, or belongs to another user, venue or network.', { cause });
      }
    },
  };
}

function readKey(hex: string): { bytes: Buffer; prefix: string } {
  const bytes = Buffer.from(hex, 'hex');
  const id = createHash('sha256').update('outcry key id').update(bytes).digest('hex').slice(0, 8);
  return { bytes, prefix: `v1.${id}.` };
}

const associatedData = ({ userId, venue, network, purpose }: Binding): Buffer =>
  Buffer.from(JSON.stringify([userId, venue, network, purpose]));
