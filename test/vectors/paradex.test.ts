import { expect, test } from 'vitest';
import { signLogin } from '../../src/venues/paradex/login.ts';
import { signAction } from '../../src/venues/paradex/sign.ts';
import { publicKeyOf } from '../../src/venues/paradex/stark.ts';
import { loadVectors } from './load.ts';

const { cases } = loadVectors('paradex');

test.each(cases.filter(({ input }) => input.kind === 'auth'))('signs $name', ({ input, expected }) => {
  const identity = { chainId: input.starknetChainId, account: input.account, secret: input.privateKey };
  expect(signLogin(identity, input.timestamp, input.expiration)).toEqual(expected.headers);
  expect(publicKeyOf(input.privateKey)).toBe(expected.publicKey);
});

/** The case as one of our actions. The market kinds of order have no worst price, so we never sign them. */
function actionOf(input) {
  const action = { ...input, type: input.kind, market: { id: input.market }, side: input.side?.toLowerCase() };
  if (input.kind === 'cancel' || input.kind === 'leverage') return action;
  const timeInForce = { GTC: 'gtc', IOC: 'ioc', POST_ONLY: 'postOnly' }[input.instruction];
  if (input.type === 'LIMIT') return { ...action, timeInForce };
  const kind = { TAKE_PROFIT_LIMIT: 'tp', STOP_LOSS_LIMIT: 'sl' }[input.type];
  return kind && { ...action, type: 'trigger', kind };
}

test.each(cases.filter(({ input }) => actionOf(input)))('builds $name', ({ input, expected }) => {
  const signer = { owner: input.account, secret: input.privateKey, profile: { chainId: input.starknetChainId } };
  const stamp = { clientId: input.clientId, nonce: input.signatureTimestamp };
  const { method, path, body } = JSON.parse(signAction(actionOf(input), signer, stamp).payload);
  expect([method, `/v1${path}`]).toEqual([expected.method, new URL(expected.url).pathname]);
  expect(body && JSON.parse(body)).toEqual(expected.body);
});
