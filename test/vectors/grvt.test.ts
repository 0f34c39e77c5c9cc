import { privateKeyToAddress } from 'viem/accounts';
import { describe, expect, test } from 'vitest';
import { createVenue } from '../../src/venues/grvt/index.ts';
import { signOrder } from '../../src/venues/grvt/sign.ts';
import { recoverOrder } from '../fakes/grvt/create-order.ts';
import { loadVectors } from './load.ts';

const { cases } = loadVectors('grvt');

/** The adapter, and the address and body of each request that it makes. */
function listen(network) {
  const sent = [];
  const http = async ({ url, body }) => {
    sent.push({ url, body: JSON.parse(body) });
    return {
      status: 200,
      headers: { 'set-cookie': ['a=b', 'gravity=c; Path=/'] },
      text: '{"success":true,"result":{}}',
    };
  };
  return { sent, venue: createVenue({ network, http, clock: () => 0, settings: {} }) };
}

async function checkOrder({ input, expected }) {
  const { trigger, privateKey: secret } = input;
  const wire = { hash: input.instrumentHash, decimals: input.baseDecimals };
  const shared = {
    market: { id: input.instrument, wire },
    side: input.isBuy ? 'buy' : 'sell',
    size: input.size,
    price: input.limitPrice,
  };
  const timeInForce = input.postOnly ? 'postOnly' : input.timeInForce === 'GOOD_TILL_TIME' ? 'gtc' : 'ioc';
  const action = trigger
    ? { ...shared, type: 'trigger', kind: trigger.type === 'TAKE_PROFIT' ? 'tp' : 'sl', triggerPrice: trigger.price }
    : { ...shared, type: 'order', timeInForce, reduceOnly: input.reduceOnly };
  const key = { owner: input.subAccountId, signer: privateKeyToAddress(secret), secret, readSecret: 'key' };
  const order = await signOrder(input.network, action, key, input);
  // The bot's stops always follow the mark. That choice is not signed.
  if (trigger) order.metadata.trigger.tpsl.trigger_by = trigger.by;

  const { venue, sent } = listen(input.network);
  await venue.send({ action, payload: JSON.stringify({ order }) }, key);
  expect(sent.at(-1)).toEqual({ url: expected.url, body: expected.body });
  expect(await recoverOrder(expected.body.order, wire, input.network === 'mainnet' ? 325 : 326)).toEqual({
    digest: expected.digest,
    signer: key.signer.toLowerCase(),
  });
}

const CHECKS = {
  order: checkOrder,
  async login({ input, expected }) {
    const { venue, sent } = listen(input.network);
    await venue.link.check({ readSecret: input.apiKey });
    expect(sent).toEqual([expected]);
  },
  async set_initial_leverage({ input, expected }) {
    const { venue, sent } = listen(input.network);
    const action = { type: 'leverage', market: { id: input.instrument }, leverage: Number(input.leverage) };
    const key = { owner: input.subAccountId, readSecret: 'key' };
    await venue.send({ action, ...(await venue.sign(action, key, { now: 0 })) }, key);
    expect(sent.at(-1)).toEqual(expected);
  },
};

/** The bot sends no order without a price, none that is fill-or-kill, and none through a builder. */
const isOurs = ({ kind, isMarket, timeInForce, builder }) =>
  kind in CHECKS && !isMarket && !builder && timeInForce !== 'FILL_OR_KILL';

describe("GRVT's SDK and the bot sign alike", () => {
  for (const vector of cases) test.runIf(isOurs(vector.input))(vector.name, () => CHECKS[vector.input.kind](vector));
});
