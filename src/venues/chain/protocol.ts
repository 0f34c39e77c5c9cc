import type { Hex } from 'viem';
import type { Action, AnyAction, Rejection, Result } from '../action.ts';
import type { Refusal } from '../errors.ts';
import type { Field, Powers, WalletCall } from '../link.ts';
import type { Call } from './calls.ts';
import type { Scope } from './delegation.ts';
import type { Log } from './node.ts';

/** All that the executor has to be told about one venue's contracts. `account` is the user's smart account. */
export interface Protocol<A extends AnyAction = Action> {
  /** The wallet signs one delegation for each. None may cover a token, or a call whose recipient is not pinned. */
  scopes(account: Hex): Promise<Scope[]>;
  /** What the key can do. What holds for every delegation is added. */
  powers: Pick<Powers, 'can' | 'caveats'>;
  /** The amounts that the link page asks for, and the wallet's transactions that bring them to the account. */
  deposits: Field[];
  deposit(owner: Hex, account: Hex, amounts: Record<string, string>): Promise<WalletCall[]>;
  /** What the account must do before it can trade, such as approving tokens. The owner sends it, never our key. */
  setUp?(account: Hex): Promise<Call[]>;

  /** The one call that carries out the action. It may read the chain, and throw a `RefusedError`. */
  plan(action: A, account: Hex): Promise<Call>;
  /** What a transaction that succeeded did. It may well have done nothing. */
  result(action: A, account: Hex, receipt: { hash: Hex; logs: Log[] }): Result | Rejection;
  /** By signature, as in `SizeError()`, or by the whole revert data. */
  errors: Record<string, Refusal>;
  /** For cards: the gas of an ordinary order, with the delegation's share. */
  typicalGas: bigint;
}
