import { existsSync } from 'node:fs';
import { encodeFunctionData, formatUnits } from 'viem';
import { expect, test } from 'vitest';
import { abi } from '../../src/venues/sera-router/contracts.ts';
import { orderCall, plan } from '../../src/venues/sera-router/orders.ts';
import { loadVectors } from './load.ts';

// A folder of Sera's vectors may hold both of its systems in one file.
const name = existsSync(`${process.env.VECTORS_DIR}/sera.json`) ? 'sera' : 'sera-router';
const cases = loadVectors(name).cases.filter(({ input }) => input.kind === 'v1Call');

/** On this grid an index is the price less one, and a raw unit is one of the quote. */
const marketAt = (address) => ({ wire: { address, base: { decimals: 18 }, minPrice: '1', tick: '1', unit: '1' } });
const idOf = ({ isBid, priceIndex, orderIndex }) => `T-${isBid ? 'bid' : 'ask'}-${priceIndex}-${orderIndex}`;

function limit(side, { market, priceIndex, rawAmount, baseAmount, postOnly, user, deadline }) {
  const terms = {
    market: marketAt(market),
    side,
    price: `${priceIndex + 1}`,
    timeInForce: postOnly ? 'postOnly' : 'gtc',
  };
  // A bid spends what its size costs from the offers, here one each.
  const size = side === 'buy' ? rawAmount : formatUnits(BigInt(baseAmount), 18);
  return orderCall({ ...terms, size }, [{ price: '1', size }], user, BigInt(deadline));
}

const ENCODERS = {
  limitBid: (order) => limit('buy', order),
  limitAsk: (order) => limit('sell', order),
  claim: (deadline, [{ market, orderKeys }]) =>
    plan(
      undefined,
      { type: 'transfer', claim: { market: marketAt(market), orderIds: orderKeys.map(idOf) } },
      undefined,
      BigInt(deadline),
    ),
  cancel([{ market, tokenIds }]) {
    const id = BigInt(tokenIds[0]);
    const orderId = idOf({ isBid: id >> 248n, priceIndex: (id >> 232n) % 65_536n, orderIndex: id % 2n ** 232n });
    return plan(undefined, { type: 'cancel', market: marketAt(market), orderId });
  },
};

test.each(cases)('encodes $name', async ({ input: { function: functionName, args }, expected }) => {
  // The bot's market orders name no least amount, so those vectors can only hold the ABI to account.
  const data = (await ENCODERS[functionName]?.(...args))?.data ?? encodeFunctionData({ abi, functionName, args });
  expect(data).toBe(expected.data);
});
