import { erc20Abi, type Hex, zeroAddress } from 'viem';
import type { Network } from '../venue.ts';
import { balanceOf, type Call, type Chain, callOf, type Reader, readAll, type Token } from './calls.ts';
import type { Emitted } from './pairs.ts';

/** Matching logs, from the chain's first block on. Not every node serves that. */
export type History = (addresses: Hex[], topics: (Hex | null)[]) => Promise<Emitted[]>;

/** A token that the account may have. `withdraw` brings what is `deposited` at the venue into the account itself. */
export interface Deposit {
  token: Token;
  deposited: bigint;
  withdraw?: Call;
}

/** All that the exit page has to be told about a venue. It runs in the browser, and reads only the chain. */
export interface Custody {
  name: string;
  chains: Partial<Record<Network, Chain>>;
  /** One call for each open order, and for anything else that a book still holds. */
  cancels(read: Reader, account: Hex, history: History): Promise<Call[]>;
  deposits(read: Reader, account: Hex): Promise<Deposit[]>;
}

export interface Holding {
  token: Token;
  atoms: bigint;
  /** Run by the account, they bring all of it to the owner. */
  calls: Call[];
}

/** What the account has outside its orders, at the venue and in its own hands. */
export async function readHoldings(read: Reader, custody: Custody, account: Hex, owner: Hex): Promise<Holding[]> {
  const found = await readAll(read, await custody.deposits(read, account), ({ token }) => balanceOf(token, account));
  return found.flatMap(([{ token, deposited, withdraw }, loose]) => {
    const atoms = deposited + loose;
    const pay: Call =
      token.address === zeroAddress
        ? { to: owner, data: '0x', value: atoms }
        : callOf(token.address, erc20Abi, 'transfer', [owner, atoms]);
    return atoms > 0n ? [{ token, atoms, calls: withdraw && deposited > 0n ? [withdraw, pay] : [pay] }] : [];
  });
}
