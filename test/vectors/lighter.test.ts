import { privateKeyToAccount } from 'viem/accounts';
import { expect, test } from 'vitest';
import { DIAGONAL, FULL_ROUNDS, PARTIAL_ROUNDS } from '../../src/venues/lighter/crypto/constants.ts';
import { fp5, fromBytes, toBytes } from '../../src/venues/lighter/crypto/field.ts';
import { permute } from '../../src/venues/lighter/crypto/poseidon2.ts';
import { generateSecret, publicKeyOf, sign } from '../../src/venues/lighter/crypto/schnorr.ts';
import { consentText } from '../../src/venues/lighter/key-change.ts';
import { signToken } from '../../src/venues/lighter/tokens.ts';
import { signTransaction } from '../../src/venues/lighter/transaction.ts';
import { verify } from '../fakes/lighter/verify.ts';
import { loadVectors } from './load.ts';

const { parameters, permutation, keys = [], mainnetTx, cases } = loadVectors('lighter');
const KINDS = { 8: 'changeKey', 14: 'order', 15: 'cancel', 20: 'leverage' };

const bytes = (hex) => Buffer.from(hex, 'hex');
const withNonce = (k) => (secret, message) => sign(secret, message, bytes(k));
/** The bot sets no attribute but SkipNonce. */
const isOurs = ({ input }) => KINDS[input.txType] && Object.keys(input.attributes ?? {}).every((name) => name === '4');

function transactionOf({ chainId, txType, tx, attributes }, more = {}) {
  const values = { ...tx, ...(tx.Index !== undefined && { Index: BigInt(tx.Index) }), ...more };
  const envelope = { account: tx.AccountIndex, slot: tx.ApiKeyIndex, nonce: tx.Nonce, expiredAt: tx.ExpiredAt };
  return { kind: KINDS[txType], values, chainId, skipNonce: attributes?.[4] === 1, ...envelope };
}

test.runIf(parameters)('the constant tables are the published ones', () => {
  const { externalConstants, internalConstants, internalDiagonal } = parameters;
  const ours = [...FULL_ROUNDS, PARTIAL_ROUNDS, DIAGONAL].map((row) => row.map(String));
  expect(ours).toEqual([...externalConstants, internalConstants, internalDiagonal]);
});

test.for(permutation?.cases ?? [])('permutes state %#', ({ input, output }) => {
  expect(toBytes(permute(fromBytes(bytes(input)))).toString('hex')).toBe(output);
});

test.for(keys)('derives public key %#', ({ privateKey, publicKey }) => {
  expect(publicKeyOf(privateKey)).toBe(publicKey);
});

test.runIf(mainnetTx)('hashes a real mainnet order as the venue did', () => {
  expect(signTransaction(transactionOf(mainnetTx), generateSecret()).hash).toBe(mainnetTx.txHash);
});

test.for(cases.filter(isOurs))('signs $name', async ({ input, expected }) => {
  const publicKey = input.kind === 'revoke' ? '0'.repeat(80) : publicKeyOf(input.privateKey);
  let more = {};
  if (input.txType === 8) {
    const message = consentText({ ...transactionOf(input), publicKey });
    expect(message).toBe(expected.l1Message);
    more = { PubKey: bytes(publicKey), L1Sig: await privateKeyToAccount(input.l1PrivateKey).signMessage({ message }) };
  }
  const signed = signTransaction(transactionOf(input, more), input.privateKey, withNonce(input.k));
  expect(signed).toEqual({ type: input.txType, info: expected.txInfo, hash: expected.txHash });
});

test.for(cases.filter(({ input }) => input.kind === 'auth'))('makes the $name', ({ input, expected }) => {
  const seat = { account: input.accountIndex, slot: input.apiKeyIndex };
  expect(signToken(seat, input.deadline, input.privateKey, withNonce(input.k))).toBe(expected.token);
});

test.for(cases.filter(({ expected }) => expected.signature))(
  "the fake accepts the official signature of $name and a fresh one of ours, but not another message's",
  ({ input, expected: { publicKey, txHash, signature } }) => {
    const message = fp5(fromBytes(bytes(txHash)));
    const fresh = sign(input.privateKey, message);
    expect(fresh).not.toEqual(sign(input.privateKey, message));
    expect([bytes(signature), fresh].map((each) => verify(publicKey, message, each))).toEqual([true, true]);
    expect(verify(publicKey, fp5([1n]), bytes(signature))).toBe(false);
  },
);
