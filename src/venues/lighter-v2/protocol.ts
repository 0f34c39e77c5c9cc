import { concat, type Hex, pad, toHex } from 'viem';
import { Problem } from '../../lib/problem.ts';
import type { Reader } from '../chain/calls.ts';
import { tokensIn } from '../chain/pairs.ts';
import type { Protocol } from '../chain/protocol.ts';
import { fundedByTransfer } from '../chain/purse.ts';
import { type Pair, QUOTE } from './contracts.ts';
import { plan, result } from './orders.ts';

/** The limit, IOC and FOK orders and the cancel, which all pay their caller. */
const ORDERS: Hex[] = ['0xd5801322', '0x424146fc', '0x506a5f60', '0x31a3abb4'];
/** The single swaps. No fixed offset holds the recipient of a multi-hop swap, or of compressed calldata. */
const SWAPS: Hex[] = ['0xcd7c7a99', '0x4eb7e6e2'];
/** The word after the recipient. Unwrapped ETH would stay in the account, but where the exit page does not look. */
const NO_UNWRAP = pad('0x00');
const OFFSETS = { book: 4, recipient: 132 };

export const createProtocol = (read: Reader, router: Hex, pairs: () => Promise<Pair[]>): Protocol => ({
  async scopes(account) {
    const listed = await pairs();
    if (listed.length === 0) throw new Problem('lighterV2.noMarkets');
    return listed.flatMap(({ id }) => {
      const book = { offset: OFFSETS.book, value: toHex(id, { size: 32 }) };
      return [
        { targets: [router], selectors: ORDERS, pins: [book] },
        {
          targets: [router],
          selectors: SWAPS,
          pins: [book, { offset: OFFSETS.recipient, value: concat([pad(account), NO_UNWRAP]) }],
        },
      ];
    });
  },
  powers: { can: ['lighterV2.powers.trade'], caveats: ['lighterV2.powers.separate', 'lighterV2.powers.old'] },
  ...fundedByTransfer(read, router, async () => tokensIn(await pairs()), {
    [QUOTE]: 'lighterV2.deposit.dollars',
    ETH: 'lighterV2.deposit.coins',
  }),

  plan: (action, account) => plan(read, action, account),
  result,
  errors: {
    'LighterV2Order_AmountTooSmall()': 'belowMinimum',
    'LighterV2Order_PriceTooSmall()': 'invalidPrice',
    'LighterV2Order_PriceTooBig()': 'invalidPrice',
    'LighterV2Order_InvalidHintId()': 'other',
    'LighterV2Order_FoKNotFilled()': 'noMatch',
    'LighterV2Order_InsufficentCallbackTransfer()': 'insufficientFunds',
    'LighterV2Swap_NotEnoughLiquidity()': 'noMatch',
    'LighterV2Swap_NotEnoughOutput()': 'noMatch',
    'LighterV2Swap_TooMuchRequested()': 'noMatch',
    'LighterV2Owner_CallerCannotCancel()': 'orderGone',
  },
  typicalGas: 900_000n,
});
