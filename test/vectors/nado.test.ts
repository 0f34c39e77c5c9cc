import { hashTypedData } from 'viem';
import { expect, test } from 'vitest';
import { linkMessage, messageOf, signWith, toBody } from '../../src/venues/nado/messages.ts';
import { readTriggers } from '../../src/venues/nado/orders.ts';
import { RECEIVE_WINDOW, signAction, signOrder, writeOf } from '../../src/venues/nado/sign.ts';
import { senderOf } from '../../src/venues/nado/units.ts';
import { loadVectors } from './load.ts';

const { cases } = loadVectors('nado');
const ofKind = (kind: string) => cases.filter(({ input }) => input.kind === kind);
const signerOf = ({ owner, privateKey, subaccountName }) => ({
  ...{ owner: owner.toLowerCase(), secret: privateKey, readSecret: privateKey },
  profile: { subaccount: subaccountName },
});
const nonceOf = ({ recvTimeMs, nonceRandom }) => BigInt(recvTimeMs) * 2n ** 20n + BigInt(nonceRandom);
const stampOf = ({ recvTimeMs, nonceRandom }) => ({
  nonce: recvTimeMs - RECEIVE_WINDOW,
  clientId: nonceRandom.toString(16).padStart(5, '0'),
});
const withoutNulls = (body) => JSON.parse(JSON.stringify(body, (_, value) => value ?? undefined));

/** The case as one of our actions. We sign no FOK, isolated margin or builder fee. */
function actionOf(input) {
  const timeInForce = { default: 'gtc', ioc: 'ioc', post_only: 'postOnly' }[input.orderType];
  if (!timeInForce || input.isolatedMargin || input.builder) return undefined;
  const order = { ...input, type: 'order', market: { id: String(input.productId) }, timeInForce };
  if (!input.trigger) return order;
  if (!input.reduceOnly || timeInForce !== 'ioc' || !input.trigger.type.startsWith('oracle')) return undefined;
  const kind = input.trigger.type === `oracle_price_${input.side === 'sell' ? 'below' : 'above'}` ? 'sl' : 'tp';
  return { ...order, type: 'trigger', kind, triggerPrice: input.trigger.price };
}

test.each(ofKind('order').filter(({ input }) => actionOf(input)))('signs $name', async ({ input, expected }) => {
  const [action, signer] = [actionOf(input), signerOf(input)];
  const times = { expiration: BigInt(input.expiration), nonce: nonceOf(input) };
  const { host, body, digest } = await signOrder(input.network, action, signer, times);
  expect([JSON.parse(body), digest]).toEqual([withoutNulls(expected.body), expected.digest]);
  expect(expected.url).toContain(`//${host}.`);

  const own = writeOf(await signAction(input.network, action, signer, stampOf(input)));
  expect(JSON.parse(own.body).place_order.order.nonce).toBe(expected.body.place_order.order.nonce);
});

test.each(ofKind('cancel_orders'))('signs $name', async ({ input, expected }) => {
  const tx = {
    sender: senderOf(signerOf(input)),
    productIds: input.productIds,
    digests: input.digests,
    nonce: nonceOf(input),
  };
  const signature = await signWith(input.privateKey, messageOf(input.network, 'Cancellation', tx));
  expect(JSON.parse(toBody({ cancel_orders: { tx, signature } }))).toEqual(expected.body);
});

test.each(ofKind('link_signer'))('signs $name', async ({ input, expected }) => {
  const typed = linkMessage(input.network, senderOf(signerOf(input)), input.signerAddress.toLowerCase(), input.txNonce);
  const signature = await signWith(input.privateKey, typed);
  expect(hashTypedData(typed)).toBe(expected.digest);
  expect(JSON.parse(toBody({ link_signer: { tx: typed.message, signature } }))).toEqual(expected.body);
});

test.each(ofKind('list_trigger_orders'))('signs $name', async ({ input, expected }) => {
  const asked = [];
  const api = { query: async (query) => ({ orders: asked.push(JSON.parse(toBody(query))) }) };
  await readTriggers(
    api,
    { network: input.network, clock: () => input.recvTimeMs - RECEIVE_WINDOW },
    signerOf(input),
    {},
  );
  expect(asked).toEqual([expected.body]);
});
