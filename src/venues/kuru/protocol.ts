import { erc20Abi, type Hex } from 'viem';
import { Problem } from '../../lib/problem.ts';
import { balanceOf, callOf, fromAtoms, type Reader, readOne, type Token, toAtoms } from '../chain/calls.ts';
import { walletCall } from '../chain/link.ts';
import type { Protocol } from '../chain/protocol.ts';
import type { WalletCall } from '../link.ts';
import type { Market } from '../market.ts';
import { depositCall } from './calls.ts';
import { MARGIN, MON, USDC } from './contracts.ts';
import { pairOf } from './markets.ts';
import { plan, result } from './orders.ts';

/** The two limit orders, the cancel, and the two market orders. None has a recipient: each credits its caller. */
const SELECTORS: Hex[] = ['0xa09e9040', '0x40e79b1b', '0x23afbff3', '0x7c51d6cf', '0x532c46db'];

async function deposit(read: Reader, owner: Hex, account: Hex, token: Token, typed = '0'): Promise<WalletCall[]> {
  const atoms = toAtoms(typed, token.decimals);
  if (atoms === 0n) return [];
  const coin = token.symbol;
  const held = await readOne(read, balanceOf(token, owner));
  if (held < atoms) {
    throw new Problem('chain.problem.tooLittle', { field: coin, coin, amount: fromAtoms(held, token.decimals) });
  }
  const values = { coin, amount: fromAtoms(atoms, token.decimals) };
  const approval = walletCall(
    callOf(token.address, erc20Abi, 'approve', [MARGIN, atoms]),
    'chain.step.approve',
    values,
  );
  const transfer = walletCall(depositCall(account, token, atoms), 'chain.step.deposit', values);
  return token === MON ? [transfer] : [approval, transfer];
}

export const createProtocol = (read: Reader, markets: () => Promise<Market[]>): Protocol => ({
  async scopes() {
    const targets = (await markets()).map((market) => pairOf(market).address);
    if (targets.length === 0) throw new Problem('kuru.noMarkets');
    return [{ targets, selectors: SELECTORS }];
  },
  powers: { can: ['kuru.powers.trade'], caveats: ['kuru.powers.separate', 'kuru.powers.history'] },
  deposits: [
    { name: USDC.symbol, label: 'kuru.deposit.usdc', type: 'amount', optional: true },
    { name: MON.symbol, label: 'kuru.deposit.mon', type: 'amount', optional: true },
  ],
  deposit: async (owner, account, amounts) =>
    (await Promise.all([USDC, MON].map((token) => deposit(read, owner, account, token, amounts[token.symbol])))).flat(),

  plan: (action) => plan(read, action),
  result,
  errors: {
    'SlippageExceeded()': 'noMatch',
    'InsufficientLiquidity()': 'noMatch',
    'InsufficientBalance()': 'insufficientFunds',
    'TickSizeError()': 'invalidPrice',
    'PriceError()': 'invalidPrice',
    'SizeError()': 'invalidSize',
    'PostOnlyError()': 'wouldCross',
    'OrderAlreadyFilledOrCancelled()': 'orderGone',
    // The published source says this of an order that is already cancelled.
    'OnlyOwnerAllowedError()': 'orderGone',
    'MarketStateError()': 'other',
    'ProtocolPaused()': 'other',
  },
  typicalGas: 700_000n,
});
