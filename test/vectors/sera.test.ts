import { hashTypedData } from 'viem';
import { privateKeyToAccount } from 'viem/accounts';
import { expect, it } from 'vitest';
import { DEPLOYMENTS } from '../../src/venues/sera/networks.ts';
import { keyRequest, packId, requestFor, signedBody } from '../../src/venues/sera/sign.ts';
import { loadVectors } from './load.ts';

const side = (market, name: string) => ({
  address: market[`${name}_address`],
  decimals: market[`${name}_decimals`],
  currency: '',
});

const ACTIONS = {
  order: ({ market, side: bidOrAsk, amount, price, executorId, expiration }) => ({
    ...{ type: 'order', timeInForce: 'gtc', side: bidOrAsk === 'bid' ? 'buy' : 'sell', size: amount, price },
    market: { wire: { base: side(market, 'base'), quote: side(market, 'quote') } },
    context: { executorId, restsUntil: expiration * 1000 },
  }),
  cancel: ({ orderId, executorId }) => ({ type: 'cancel', orderId, context: { uuid: packId(orderId, executorId) } }),
  intent: ({ quoteUuid, routeParams }) => ({
    type: 'order',
    context: { swap: { uuid: quoteUuid, intent: routeParams, permit: null } },
  }),
};

const cases = loadVectors('sera').cases.filter(({ input }) => input.kind in ACTIONS || input.action === 'create');
const folded = (json: string) => JSON.parse(json.toLowerCase());

it.each(cases)('$name', async ({ input, expected }) => {
  const deployment = DEPLOYMENTS[input.network === 'mainnet' ? 'mainnet' : 'testnet'];
  const owner = input.owner.toLowerCase();
  const request =
    input.kind === 'apiKey'
      ? keyRequest(deployment, owner, input.timestamp)
      : requestFor(deployment, ACTIONS[input.kind](input), owner, input.orderId?.replaceAll('-', ''));

  const [{ typedData }] = request.prompts;
  expect(hashTypedData(typedData)).toBe(expected.digest);
  const signature = await privateKeyToAccount(input.privateKey).signTypedData(typedData);
  expect(request.path).toBe(expected.path);
  expect(folded(signedBody(request, [signature]))).toEqual(folded(JSON.stringify(expected.body)));
});
