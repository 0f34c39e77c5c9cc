import { expect, test } from 'vitest';
import { signAction } from '../../src/venues/aster/sign.ts';
import { signQuery } from '../../src/venues/aster/signature.ts';
import { loadVectors } from './load.ts';

// The owner's wallet signs nothing for us: keys are added and removed on the venue's site.
const cases = loadVectors('aster').cases.filter(({ input }) => input.scheme === 'agent');
const keyOf = ({ user, signer, privateKey }) => ({
  owner: user.toLowerCase(),
  signer: signer.toLowerCase(),
  secret: privateKey,
});

test.each(cases)('signs $name', async ({ input, expected }) => {
  expect(await signQuery(input.network, input.params, keyOf(input), Number(input.nonce))).toBe(expected.wire);
});

/** The case as one of our actions, where it has the shape of one. */
function actionOf({ method, params, nonce }) {
  if (!nonce.endsWith('000')) return undefined;
  const market = { id: params.symbol, wire: {} };
  if (params.leverage) return { type: 'leverage', market, leverage: Number(params.leverage) };
  if (method === 'DELETE' && params.orderId) return { type: 'cancel', market, orderId: params.orderId };
  if (params.type !== 'LIMIT' || params.newOrderRespType !== 'RESULT') return undefined;
  const timeInForce = { GTC: 'gtc', IOC: 'ioc', GTX: 'postOnly' }[params.timeInForce];
  return { ...params, type: 'order', market, side: params.side.toLowerCase(), size: params.quantity, timeInForce };
}

test.each(cases.filter(({ input }) => actionOf(input)))('builds $name from an action', async ({ input, expected }) => {
  const stamp = { clientId: input.params.newClientOrderId, nonce: Number(input.nonce) / 1000, now: 0 };
  expect((await signAction(input.network, actionOf(input), keyOf(input), stamp)).payload).toBe(expected.wire);
});
