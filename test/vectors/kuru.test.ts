import { privateKeyToAccount } from 'viem/accounts';
import { expect, test } from 'vitest';
import { toAtoms } from '../../src/venues/chain/calls.ts';
import { grantOf, hashOf, redeem, typedDelegation } from '../../src/venues/chain/delegation.ts';
import { accountOf } from '../../src/venues/chain/smart-account.ts';
import { cancelCall, depositCall, limitCall, marketCall } from '../../src/venues/kuru/calls.ts';
import { loadVectors } from './load.ts';

const { cases } = loadVectors('kuru');

const pairOf = ({ address, pricePrecision, sizePrecision, baseAsset, baseDecimals }) => ({
  address,
  token: { symbol: 'COIN', address: baseAsset, decimals: baseDecimals },
  priceDecimals: Math.log10(pricePrecision),
  sizeDecimals: Math.log10(sizePrecision),
});
const sideOf = (isBuy) => (isBuy ? 'buy' : 'sell');

const ENCODERS = {
  limit: ({ market, isBuy, price, size, postOnly }) => limitCall(pairOf(market), sideOf(isBuy), price, size, postOnly),
  market: ({ market, isBuy, amountIn, minAmountOut, fillOrKill }) =>
    marketCall(pairOf(market), sideOf(isBuy), amountIn, minAmountOut, fillOrKill),
  cancel: ({ market, orderIds }) => cancelCall(market, orderIds.map(Number)),
  deposit: ({ user, token, amount, decimals }) => depositCall(user, { address: token }, toAtoms(amount, decimals)),
};
// The bot trades only from the margin account.
const calls = cases.filter(({ input }) => input.kind in ENCODERS && input.isMargin !== false);

test.each(calls)('encodes $name', ({ input, expected }) => {
  const { to, data, value = 0n } = ENCODERS[input.kind](input);
  expect({ to, data, value: `${value}` }).toEqual(expected);
});

test.each(cases.filter(({ input }) => input.kind === 'delegation'))('$name', async ({ input, expected }) => {
  const account = accountOf(input.owner, input.deploySalt);
  const terms = { account, delegate: input.delegate, expiry: input.expiry, epoch: input.nonce };
  const grant = grantOf(terms, input, BigInt(input.salt));
  const signature = await privateKeyToAccount(input.ownerPrivateKey).signTypedData(
    typedDelegation(input.chainId, grant),
  );
  const { to, data } = redeem([{ ...grant, signature }], [input.call]);
  const made = { account, caveats: grant.caveats, delegationHash: hashOf(grant), signature, redeem: { to, data } };
  expect(JSON.stringify(made).toLowerCase()).toBe(JSON.stringify(expected).toLowerCase());
});
