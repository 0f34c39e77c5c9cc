import { randomUUID } from 'node:crypto';
import type { FakeRequest } from '../server.ts';
import { isSignedBy, refuse, type State, text } from './state.ts';

const REQUEST = 'Request(method:felt,path:felt,body:felt,timestamp:felt,expiration:felt)';
const WEEK = 7 * 86_400;

/** Without a public key in the path, the login is checked against the main key. */
export function logIn(state: State, { headers }: FakeRequest, publicKey?: string) {
  const owner = String(headers['paradex-starknet-account']);
  if (!state.exchange.accounts.has(owner)) refuse('NOT_ONBOARDED');
  const mainKey = state.mainKeys.get(owner);
  if (publicKey && publicKey !== mainKey && state.subkeys.get(publicKey) !== owner) refuse('INVALID_SUBKEY', 401);

  const [from, until] = [Number(headers['paradex-timestamp']), Number(headers['paradex-signature-expiration'])];
  const now = state.clock() / 1000;
  if (!(from <= now && now < until && until - from <= WEEK)) refuse('INVALID_TIMESTAMP');
  const signer = publicKey ?? mainKey;
  const values = [text('POST'), text('/v1/auth'), 0n, BigInt(from), BigInt(until)];
  if (!signer || !isSignedBy(state, signer, owner, REQUEST, values, headers['paradex-starknet-signature'])) {
    refuse('STARKNET_SIGNATURE_VERIFICATION_FAILED', 401);
  }
  const jwt_token = `jwt.${randomUUID()}`;
  state.tokens.set(jwt_token, { owner, signer, until: state.clock() + 300_000 });
  return { jwt_token };
}

/** A token outlives the deletion of its subkey, which is the harder case for a client. */
export function sessionOf(state: State, { headers }: FakeRequest) {
  const session = state.tokens.get(/^Bearer (.+)$/.exec(headers.authorization ?? '')?.[1] ?? '');
  if (!session || session.until <= state.clock()) refuse('INVALID_TOKEN', 401);
  return { account: state.exchange.accountOf(session.owner), signer: session.signer };
}
export type Session = ReturnType<typeof sessionOf>;

export function onboarding({ quirks, mainKeys }: State, query: URLSearchParams) {
  if (quirks.onboardingFails || query.get('account_signer_type') !== 'starknet') refuse('VALIDATION_ERROR');
  const owned = !quirks.onboardingForgets && [...mainKeys].find(([, key]) => key === query.get('public_key'));
  return { account_signer_type: 'starknet', address: owned ? owned[0] : '0x1234', exists: Boolean(owned) };
}
