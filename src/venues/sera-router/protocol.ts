import { concat, type Hex, pad, toHex } from 'viem';
import { Problem } from '../../lib/problem.ts';
import { type Clock, MINUTE, SECOND } from '../../lib/time.ts';
import type { Reader } from '../chain/calls.ts';
import type { Scope } from '../chain/delegation.ts';
import { tokensIn } from '../chain/pairs.ts';
import type { Protocol } from '../chain/protocol.ts';
import { fundedByTransfer } from '../chain/purse.ts';
import { CANCELER, type Pair, ROUTER } from './contracts.ts';
import { plan, type RouterAction, result } from './orders.ts';

/** The limit orders, then the market orders, with the offset of `user`, who gets the proceeds. */
const ORDERS: { selectors: Hex[]; user: number }[] = [
  { selectors: ['0x8c15d608', '0xce474077'], user: 100 },
  { selectors: ['0xb75f767e', '0x10077cdd'], user: 68 },
];
const MARKET_OFFSET = 4;
/** `claim` pays the order's owner and `cancel` its caller, so neither has a recipient to pin. */
const COLLECTING: Scope = { targets: [ROUTER, CANCELER], selectors: ['0x0a549f15', '0x6774ce80'] };
/** The router wants a deadline of its own. The executor's is shorter, and is the one that counts. */
const ROUTER_DEADLINE = 5 * MINUTE;

const cloberError = (code: number): Hex => concat(['0x1d25260a', toHex(code, { size: 32 })]);

export const createProtocol = (read: Reader, clock: Clock, pairs: () => Promise<Pair[]>): Protocol<RouterAction> => ({
  async scopes(account) {
    const listed = await pairs();
    if (listed.length === 0) throw new Problem('seraRouter.noMarkets');
    const trading = listed.flatMap(({ address }) =>
      ORDERS.map(
        ({ selectors, user }): Scope => ({
          targets: [ROUTER],
          selectors,
          pins: [
            { offset: MARKET_OFFSET, value: pad(address) },
            { offset: user, value: pad(account) },
          ],
        }),
      ),
    );
    return [...trading, COLLECTING];
  },
  powers: { can: ['seraRouter.powers.trade'], caveats: ['seraRouter.powers.separate', 'seraRouter.powers.claim'] },
  ...fundedByTransfer(read, ROUTER, async () => tokensIn(await pairs()), {
    TUSDC: 'seraRouter.deposit.dollars',
    TWETH: 'seraRouter.deposit.coins',
  }),

  plan: (action, account) => plan(read, action, account, BigInt(Math.floor((clock() + ROUTER_DEADLINE) / SECOND))),
  result: (action, _account, receipt) => result(action, receipt),
  errors: {
    [cloberError(4)]: 'belowMinimum',
    [cloberError(10)]: 'wouldCross',
    [cloberError(11)]: 'noMatch',
    [cloberError(16)]: 'invalidPrice',
    [cloberError(17)]: 'invalidPrice',
    'ERC20InsufficientBalance(address,uint256,uint256)': 'insufficientFunds',
  },
  typicalGas: 900_000n,
});
