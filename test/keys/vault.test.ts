import { expect, it } from 'vitest';
import { createVault, VaultError } from '../../src/keys/vault.ts';

const [OLD, NEW] = ['11'.repeat(32), '22'.repeat(32)];
const binding = { userId: 'telegram:1', venue: 'hyperliquid', network: 'testnet', purpose: 'secret' };
const vault = createVault([OLD]);

it('opens what it sealed, and never seals the same way twice', () => {
  const sealed = vault.seal('sécret', binding);
  expect(sealed).toMatch(/^v1\.[\da-f]{8}\.[\w-]+$/);
  expect(vault.open(sealed, binding)).toBe('sécret');
  expect(vault.seal('sécret', binding)).not.toBe(sealed);
});

it.each(Object.keys(binding))('does not open under another %s', (part) => {
  expect(() => vault.open(vault.seal('secret', binding), { ...binding, [part]: 'other' })).toThrow(VaultError);
});

it('notices any changed byte and any cut', () => {
  const body = Buffer.from(vault.seal('secret', binding).slice(vault.prefix.length), 'base64url');
  for (const index of body.keys()) {
    const changed = Buffer.from(body.map((byte, at) => (at === index ? byte ^ 1 : byte)));
    for (const bad of [changed, body.subarray(0, index)]) {
      expect(() => vault.open(vault.prefix + bad.toString('base64url'), binding)).toThrow(VaultError);
    }
  }
});

it('opens under an older key only while that key is listed', () => {
  const sealed = vault.seal('secret', binding);
  expect(createVault([NEW, OLD]).open(sealed, binding)).toBe('secret');
  expect(() => createVault([NEW]).open(sealed, binding)).toThrow('not in ENCRYPTION_KEY');
});

it('opens a value in the first sealed format, which users have stored', () => {
  const sealed = 'v1.4d9e2892.9uK6epKVvNZ6BlUqDGBFb9xBCp9Lz1KOOsQp0li7oGKyMB09';
  const binding = { userId: 'telegram:42', venue: 'hyperliquid', network: 'testnet', purpose: 'secret' };
  expect(createVault(['ab'.repeat(32)]).open(sealed, binding)).toBe('a secret');
});
