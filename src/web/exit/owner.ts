import { type Hex, toHex } from 'viem';
import type { Call, Reader } from '../../venues/chain/calls.ts';
import { type History, type Holding, readHoldings } from '../../venues/chain/custody.ts';
import {
  ownerPass,
  redeem,
  revokeEverything,
  type SignedDelegation,
  typedDelegation,
  withHighV,
} from '../../venues/chain/delegation.ts';
import { accountOf, createAccount, readOwner } from '../../venues/chain/smart-account.ts';
import { typedDataRequest } from '../../venues/typed-data.ts';
import { connect, mined, send, sign, type Wallet } from '../link/wallet.ts';
import type { Place } from './places.ts';

export type Step = 'revoke' | 'cancel' | 'withdraw';

export interface Owner {
  account: Hex;
  orders(): Promise<Call[]>;
  holdings(): Promise<Holding[]>;
  /** Gives whether there was anything to do. */
  run(step: Step, onSent: () => void): Promise<boolean>;
}

/** In seconds. A pass is signed anew when less than `spare` is left of it. */
const PASS = { lifetime: 3600, spare: 600 };
const CALLS_IN_A_TRANSACTION = 20;

/** A wallet at its smart account. Every read and write goes through the wallet, so no server is involved. */
export async function connectOwner(wallet: Wallet, { custody, chain }: Place): Promise<Owner> {
  const { provider } = wallet;
  const owner = (await connect(wallet, chain.id)).address as Hex;
  const account = accountOf(owner);
  const read: Reader = ({ to, data }, block) =>
    provider.request({ method: 'eth_call', params: [{ to, data }, block === undefined ? 'latest' : toHex(block)] });
  const history: History = (address, topics) =>
    provider.request({ method: 'eth_getLogs', params: [{ address, topics, fromBlock: '0x0', toBlock: 'latest' }] });
  const orders = (): Promise<Call[]> => custody.cancels(read, account, history);
  const holdings = (): Promise<Holding[]> => readHoldings(read, custody, account, owner);
  let held: { pass: SignedDelegation; expiry: number } | undefined;

  async function currentPass(): Promise<SignedDelegation> {
    // The chain's time, since the device's may be wrong.
    const head = await provider.request<{ timestamp: Hex }>({
      method: 'eth_getBlockByNumber',
      params: ['latest', false],
    });
    const now = Number(head.timestamp);
    if (held && held.expiry - now > PASS.spare) return held.pass;
    const expiry = now + PASS.lifetime;
    const pass = ownerPass(account, owner, expiry);
    const signature = await sign(wallet, owner, typedDataRequest(typedDelegation(chain.id, pass)));
    held = { pass: { ...pass, signature: withHighV(signature as Hex) }, expiry };
    return held.pass;
  }

  const callsFor: Record<Step, () => Promise<Call[]>> = {
    revoke: async () => [revokeEverything()],
    cancel: orders,
    withdraw: async () => (await holdings()).flatMap(({ calls }) => calls),
  };

  async function run(step: Step, onSent: () => void): Promise<boolean> {
    async function transact({ to, data }: Call): Promise<void> {
      const hash = await send(wallet, owner, chain.id, { to, data, value: '0x0' });
      onSent();
      await mined(wallet, hash);
    }

    await connect(wallet, chain.id);
    const calls = await callsFor[step]();
    if (calls.length === 0) return false;
    if (!(await readOwner(read, account))) {
      // No key is linked before the account exists, but funds can be sent to its address.
      if (step === 'revoke') return false;
      await transact(createAccount(owner));
    }
    while (calls.length > 0) await transact(redeem([await currentPass()], calls.splice(0, CALLS_IN_A_TRANSACTION)));
    return true;
  }

  return { account, orders, holdings, run };
}
