import { type Hex, keccak256, recoverTypedDataAddress, toHex, zeroAddress } from 'viem';
import type { FakeRequest } from '../server.ts';
import { type Engine, refuse, type State } from './state.ts';

const DAY = 86_400_000;
const ENGINES: Engine[] = ['spot', 'perps'];

const fieldsOf = (list: string) =>
  list.split(',').map((field) => ({ type: field.split(' ')[0], name: field.split(' ')[1] }));

async function recover(state: State, { headers }: FakeRequest, route: Engine | 'user', struct: string, message) {
  const header = String(headers['x-api-sign']);
  const [, prefix, rs, v] = /^0x(0[12])([0-9a-f]{128})(0[01])$/.exec(header) ?? refuse('signature is invalid');
  if ((prefix === '02') !== (route === 'user')) refuse('signature is invalid');
  const [primaryType, fields] = struct.split(/[()]/);
  const domain = {
    name: { spot: 'spot', perps: 'futures', user: 'universal' }[route],
    version: '1',
    chainId: route === 'user' ? Number(headers['x-api-chain']) : state.chainId,
    verifyingContract: zeroAddress,
  };
  const signature = `0x${rs}${v === '00' ? '1b' : '1c'}` as Hex;
  const whole = { ...message, nonce: BigInt(String(headers['x-api-nonce'])) };
  const types = { [primaryType]: fieldsOf(fields) };
  return (await recoverTypedDataAddress({ domain, types, primaryType, message: whole, signature })).toLowerCase();
}

/** `params` is the body as the venue writes it out again. */
export function actionSigner(state: State, request: FakeRequest, route: Engine | 'user', type: string, params) {
  const payloadHash = keccak256(toHex(JSON.stringify({ type, params })));
  return recover(state, request, route, 'ExchangeAction(bytes32 payloadHash,uint64 nonce)', { payloadHash });
}

/** The hundred highest are kept. */
export function spendNonce(state: State, { headers }: FakeRequest, route: string, signer: string) {
  const nonce = Number(headers['x-api-nonce']);
  const kept = state.nonces.get(route + signer) ?? [];
  const now = state.clock() - state.quirks.blockLag;
  const inWindow = nonce > now - 2 * DAY && nonce < now + DAY;
  if (!inWindow || kept.includes(nonce) || (kept.length === 100 && nonce < kept[0])) refuse('nonce is invalid');
  state.nonces.set(route + signer, [...kept, nonce].sort((a, b) => a - b).slice(-100));
}

export async function addKey(state: State, request: FakeRequest, owner: string) {
  const { accountID, name, type, publicKey, expiresAt, permissions } = JSON.parse(request.body);
  const struct =
    'UserSignedAddPermissionedAPIKeyAction(uint64 chainID,uint64 nonce,uint64 accountID,string name,uint8 keyType,bytes publicKey,uint64 expiresAt,uint64 permissions)';
  const message = { chainID: state.chainId, accountID, name, keyType: type, publicKey, expiresAt, permissions };
  const signer = await recover(state, request, 'user', struct, message);
  if (signer !== owner || request.headers['x-api-key']) refuse('API key not found');
  if (state.accountIds.get(owner) !== accountID) refuse('accountID is invalid');
  spendNonce(state, request, 'user', owner);
  if (!/^[\w-]{1,36}$/.test(name) || name === 'default' || type !== 1) refuse('name is invalid');
  if ((permissions & 3) === 0) refuse('permissions is invalid');
  const own = state.keys.spot.filter((key) => key.owner === owner);
  if (own.length >= 5 || own.some((key) => key.name === name)) refuse('cannot add this API key');

  const { skipsKeyOn, dropsMaskOn } = state.quirks;
  for (const engine of ENGINES.filter((each) => !skipsKeyOn.includes(each))) {
    const mask = dropsMaskOn.includes(engine) ? undefined : permissions;
    state.keys[engine].push({ owner, name, publicKey: publicKey.toLowerCase(), expiresAt, permissions: mask });
  }
  return null;
}

export async function revokeKey(state: State, request: FakeRequest, route: Engine | 'user') {
  if (route === 'user' && state.quirks.revokesPerEngineOnly) refuse('route not found');
  const { accountID, name } = JSON.parse(request.body);
  const owner = await actionSigner(state, request, route, 'revokeAPIKey', { accountID, name });
  if (state.accountIds.get(owner) !== accountID) refuse('API key not found');
  spendNonce(state, request, route, owner);
  for (const engine of route === 'user' ? ENGINES : [route]) {
    state.keys[engine] = state.keys[engine].filter((key) => key.owner !== owner || key.name !== name);
  }
  return null;
}

export function listKeys({ keys }: State, owner: string) {
  const on = (engine: Engine) =>
    keys[engine].filter((key) => key.owner === owner).map(({ owner: _, ...key }) => ({ ...key, type: 'EVM' }));
  return { spot: on('spot'), perps: on('perps') };
}
