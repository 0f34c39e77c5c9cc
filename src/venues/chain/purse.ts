import Big from 'big.js';
import { erc20Abi, type Hex, maxUint256 } from 'viem';
import { decimal, sum } from '../../lib/decimal.ts';
import { Problem } from '../../lib/problem.ts';
import type { Account } from '../account.ts';
import type { Field } from '../link.ts';
import { balanceOf, callOf, fromAtoms, type Reader, readAll, type Token, toAtoms } from './calls.ts';
import { walletCall } from './link.ts';
import type { Protocol } from './protocol.ts';

// For venues that take no deposit: the account holds its own tokens, and a router draws on them.

export function fundedByTransfer(
  read: Reader,
  router: Hex,
  tokens: () => Promise<Token[]>,
  labels: Record<string, Field['label']>,
): Pick<Protocol, 'deposits' | 'deposit' | 'setUp'> {
  return {
    deposits: Object.entries(labels).map(([name, label]) => ({ name, label, type: 'amount', optional: true })),

    async deposit(owner, account, amounts) {
      const held = await readAll(read, await tokens(), (token) => balanceOf(token, owner));
      return held.flatMap(([{ symbol: coin, address, decimals }, has]) => {
        const atoms = toAtoms(amounts[coin] ?? 0, decimals);
        if (has < atoms) {
          throw new Problem('chain.problem.tooLittle', { field: coin, coin, amount: fromAtoms(has, decimals) });
        }
        const transfer = callOf(address, erc20Abi, 'transfer', [account, atoms]);
        const values = { coin, amount: fromAtoms(atoms, decimals) };
        return atoms > 0n ? [walletCall(transfer, 'chain.step.deposit', values)] : [];
      });
    },

    setUp: async () =>
      (await tokens()).map(({ address }) => callOf(address, erc20Abi, 'approve', [router, maxUint256])),
  };
}

/** `tied` is what the account owns inside the venue's books. */
export async function readPurse(
  read: Reader,
  account: Hex,
  tokens: Token[],
  tied: { token: Token; amount: Big.BigSource }[],
): Promise<Account> {
  const held = await readAll(read, tokens, (token) => balanceOf(token, account));
  const balances = held.map(([{ symbol, address, decimals }, atoms]) => {
    const free = fromAtoms(atoms, decimals);
    const inBooks = tied.filter(({ token }) => token.address === address).map(({ amount }) => amount);
    return { asset: symbol, free, total: decimal(sum([free, ...inBooks]).round(decimals, Big.roundDown)) };
  });
  const dollars = balances.filter(({ asset }) => asset.includes('USD'));
  return {
    equity: decimal(sum(dollars.map(({ total }) => total))),
    available: decimal(sum(dollars.map(({ free }) => free))),
    balances: balances.filter(({ total }) => total !== '0'),
    positions: [],
  };
}
