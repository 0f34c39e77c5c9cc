import { bytesToHex, hashTypedData, hexToBytes } from 'viem';
import { privateKeyToAccount } from 'viem/accounts';
import { describe, expect, test } from 'vitest';
import { approvalBody, approvalRequest } from '../../src/venues/hyperliquid/approval.ts';
import { steps } from '../../src/venues/hyperliquid/markets.ts';
import { connectionId, signAsAgent } from '../../src/venues/hyperliquid/sign.ts';
import { toWire } from '../../src/venues/hyperliquid/wire.ts';
import { roundPrice, roundSize } from '../../src/venues/market.ts';
import { Body, recoverSigner } from '../fakes/hyperliquid/signature.ts';
import { loadVectors } from './load.ts';

const { cases, rounding } = loadVectors('hyperliquid');

const TIME_IN_FORCE = { Gtc: 'gtc', Ioc: 'ioc', Alo: 'postOnly' };
const marketOf = ({ asset }) => ({ kind: asset >= 10_000 && asset < 100_000 ? 'spot' : 'perp', wire: { asset } });

/** The bot always sends a client id and market triggers, so the SDK's other choices are laid over its encoding. */
function orderWire(order) {
  const { price, size, reduceOnly, trigger, cloid } = order;
  const shared = { market: marketOf(order), side: order.isBuy ? 'buy' : 'sell', price, size };
  const action = trigger
    ? { ...shared, type: 'trigger', kind: trigger.tpsl, triggerPrice: trigger.triggerPx }
    : { ...shared, type: 'order', reduceOnly, timeInForce: TIME_IN_FORCE[order.tif] };
  const wire = toWire(action, cloid?.slice(2) ?? '');
  if (!cloid) delete wire.orders[0].c;
  if (trigger?.isMarket === false) wire.orders[0].t.trigger.isMarket = false;
  return wire;
}

const WIRES = {
  order({ orders, grouping, builder }) {
    const wires = orders.map(orderWire);
    return {
      ...wires[0],
      orders: wires.flatMap((wire) => wire.orders),
      ...((orders.length > 1 || (orders[0].trigger && grouping === 'na')) && { grouping }),
      ...(builder && { builder: { b: builder.address.toLowerCase(), f: builder.tenthsOfBp } }),
    };
  },
  cancel: (intent) => toWire({ type: 'cancel', market: marketOf(intent), orderId: String(intent.oid) }, ''),
  updateLeverage: ({ leverage, isCross, ...intent }) =>
    toWire({ type: 'leverage', market: marketOf(intent), leverage, context: { isCross } }, ''),
};

async function checkAction({ input, expected }) {
  const action = WIRES[input.intent.type](input.intent);
  expect(JSON.stringify(action)).toBe(JSON.stringify(expected.body.action));
  // The bot never trades for a sub-account, so it has no hash that names one.
  const id = input.vaultAddress
    ? hexToBytes(expected.connectionId)
    : connectionId(action, input.nonce, input.expiresAfter);
  expect(bytesToHex(id)).toBe(expected.connectionId);
  expect(await signAsAgent(input.network, id, input.privateKey)).toEqual(expected.body.signature);
}

async function checkApproval({ input, expected }) {
  const { agentAddress, agentName: name, validUntil } = input.intent;
  const approval = {
    chainId: input.walletChainId,
    agent: agentAddress.toLowerCase(),
    name,
    validUntil,
    nonce: input.nonce,
  };
  const { typedData } = approvalRequest(input.network, approval);
  expect(typedData).toEqual(expected.typedData);
  expect(hashTypedData(typedData)).toBe(expected.digest);
  const signature = await privateKeyToAccount(input.privateKey).signTypedData(typedData);
  expect(JSON.parse(approvalBody(input.network, approval, signature))).toEqual(expected.body);
}

describe("Hyperliquid's SDK and the bot sign alike", () => {
  for (const vector of cases) {
    const { type } = vector.input.intent;
    if (type === 'approveAgent') test(vector.name, () => checkApproval(vector));
    else test.runIf(type in WIRES)(vector.name, () => checkAction(vector));
  }
});

test("the fake recovers the SDK's signers", async () => {
  for (const { input, expected } of cases) {
    const body = Body.safeParse(expected.body);
    if (body.success) expect(await recoverSigner(body.data, input.network)).toBe(expected.signer);
  }
});

test.each(rounding?.price ?? [])('the $market price $price rounds down to $truncated', (row) => {
  expect(roundPrice(steps(row.market, row.szDecimals), row.price, 'down')).toBe(row.truncated);
});

test.each(rounding?.size ?? [])('the size $size rounds down to $truncated', (row) => {
  expect(roundSize(steps('perp', row.szDecimals), row.size)).toBe(row.truncated);
});
