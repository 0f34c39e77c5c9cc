import { hashTypedData } from 'viem';
import { privateKeyToAccount } from 'viem/accounts';
import { expect, test } from 'vitest';
import { grantPrompt, revokePrompt } from '../../src/venues/sodex/grant.ts';
import { CALLS, signAction, signCall } from '../../src/venues/sodex/sign.ts';
import { loadVectors } from './load.ts';

const { cases } = loadVectors('sodex');
const networkOf = ({ chainId }) => (chainId === 286623 ? 'mainnet' : 'testnet');
const signerOf = ({ privateKey, params, apiKeyName }) => ({
  secret: privateKey,
  profile: { accountID: params.accountID, name: apiKeyName },
});

function expectRequest({ path, ...request }, { method, headers, body, ...expected }) {
  expect({ ...request, path: `/api/v1${path}` }).toEqual({ method, path: expected.path, headers, body });
}

test.each(cases.filter(({ input }) => input.action in CALLS))('signs $name', async ({ input, expected }) => {
  const call = { type: input.action, params: input.params };
  expectRequest(await signCall(networkOf(input), call, signerOf(input), Number(input.nonce)), expected);
});

/** The case as one of our actions, where it has the shape of one. */
function actionOf({ engine, action, params }) {
  const [order, second] = params.orders ?? [];
  const market = { kind: engine === 'spot' ? 'spot' : 'perp', wire: { id: params.symbolID ?? order?.symbolID } };
  if (action === 'updateLeverage') {
    return { type: 'leverage', market, leverage: params.leverage, context: { isolated: params.marginMode === 1 } };
  }
  if (!(action in CALLS) || second || order?.type !== 1 || (order.modifier ?? 1) !== 1) return undefined;
  const timeInForce = { 1: 'gtc', 3: 'ioc', 4: 'postOnly' }[order.timeInForce];
  return {
    ...order,
    type: 'order',
    market,
    side: order.side === 1 ? 'buy' : 'sell',
    size: order.quantity,
    timeInForce,
  };
}

test.each(cases.filter(({ input }) => actionOf(input)))('builds $name from an action', async ({ input, expected }) => {
  const action = actionOf(input);
  const lapsesAt = Number(input.nonce) + 2 * 86_400_000;
  const stamp = { clientId: action.clOrdID, nonce: lapsesAt - 45_000, now: 0 };
  const { payload, deadline } = await signAction(networkOf(input), action, signerOf(input), stamp);
  expectRequest(JSON.parse(payload), expected);
  expect(deadline).toBe(lapsesAt);
});

const byOwner = ({ input }) => input.action === 'revokeAPIKey' || input.params.permissions === 14;

test.each(cases.filter(byOwner))('asks the wallet to $name', async ({ input, expected }) => {
  const consent = { ...input.params, chainId: input.domainChainId ?? input.chainId, nonce: Number(input.nonce) };
  const { typed, write } =
    input.action === 'addAPIKey'
      ? grantPrompt(networkOf(input), consent, input.params.expiresAt)
      : revokePrompt(consent, input.engine ?? 'user');
  expect(hashTypedData(typed)).toBe(expected.digest);
  const signature = await privateKeyToAccount(input.privateKey).signTypedData(typed);
  expect(write(signature).headers['X-API-Sign']).toBe(expected.signature);
});
