import { type Hex, keccak256 } from 'viem';
import { privateKeyToAccount } from 'viem/accounts';
import * as z from 'zod';
import { SECOND } from '../../lib/time.ts';
import type { Access, Signer } from '../account.ts';
import type { AnyAction, Rehearsal, Rejection, Signed, Stamp, Submission } from '../action.ts';
import { RefusedError } from '../errors.ts';
import type { Venue } from '../venue.ts';
import { type Call, readOne } from './calls.ts';
import { isUsed, redeem, ticketOf, typedDelegation } from './delegation.ts';
import { padded, readFees, topUpFor } from './gas.ts';
import { accountIn, grantFor, profileOf } from './grant.ts';
import { type Node, NodeError, zHex } from './node.ts';
import type { Protocol } from './protocol.ts';
import { refusalIn } from './reverts.ts';

/** How long the chain will take an order after it is signed. */
const LIFETIME = 45 * SECOND;
/** The simulation runs without the key, and so without the order's ticket. That costs about 87,000 on Ethereum's scale. */
const TICKET_GAS = 120_000n;
/** A node drops a waiting transaction only for one that pays a tenth more. Each try pays a quarter more, so many times. */
const MOST_RAISES = 6;
/** The node turned the bytes away. Any other complaint, "nonce too low" above all, may be about a copy that ran. */
const TURNED_AWAY = /insufficient (funds|balance)|underpriced|less than block base fee|intrinsic gas|fee too low/i;

const zAmount = z.string().transform(BigInt);
const Plan = z.object({ to: zHex, data: zHex, gas: zAmount, maxFee: zAmount, tip: zAmount });
const Payload = z.object({ raw: zHex, to: zHex, data: zHex });
const payloadOf = ({ payload }: Submission<AnyAction>): z.infer<typeof Payload> => Payload.parse(JSON.parse(payload));

export type Executor<A extends AnyAction> = Pick<
  Venue<A>,
  'dedupes' | 'serial' | 'rehearse' | 'sign' | 'send' | 'lookUp'
>;

/** Carries out actions as transactions of the user's key, which the account's delegation restricts. */
export function createExecutor<A extends AnyAction>(node: Node, protocol: Protocol<A>): Executor<A> {
  const { chain } = node;

  async function estimate(from: Hex, call: Call): Promise<bigint> {
    const explain = (error: unknown): never => {
      throw refusalIn(error, protocol.errors) ?? error;
    };
    return node.estimateGas(from, call).catch(async (error: unknown) => {
      // Not every node gives the reason with a failed estimate.
      if (error instanceof NodeError) await node.simulate(from, call).catch(explain);
      return explain(error);
    });
  }

  async function rehearse(action: A, access: Access): Promise<Rehearsal> {
    const profile = profileOf(access);
    const key = profile.delegate;
    const simulated = protocol.plan(action, profile.account).then(async (call) => ({
      call,
      gas: padded(await estimate(key, redeem([grantFor(profile, call)], [call]))) + TICKET_GAS,
    }));
    const [{ call, gas }, fees, balance, count] = await Promise.all([
      simulated,
      readFees(node),
      node.balance(key),
      node.count(key),
    ]);
    if (balance < gas * fees.maxFeePerGas) {
      const amount = `${topUpFor(gas, fees)} ${chain.coin}`;
      throw new RefusedError('noGas', `${amount} → ${key} (${chain.name})`);
    }
    const { to, data } = call;
    return {
      count,
      plan: { to, data, gas: `${gas}`, maxFee: `${fees.maxFeePerGas}`, tip: `${fees.maxPriorityFeePerGas}` },
    };
  }

  async function sign(_: A, signer: Signer, { clientId, nonce, now, plan, tries = 0 }: Stamp): Promise<Signed> {
    const { gas, maxFee, tip, ...call } = Plan.parse(plan);
    const key = privateKeyToAccount(signer.secret as Hex);
    const grant = grantFor(profileOf(signer), call);
    const deadline = Math.floor((now + LIFETIME) / SECOND);
    const ticket = ticketOf(grant, BigInt(`0x${clientId}`), deadline);
    const signature = await key.signTypedData(typedDelegation(chain.id, ticket));
    const { to, data } = redeem([{ ...ticket, signature }, grant], [call]);

    const raises = BigInt(Math.min(tries, MOST_RAISES));
    const raised = (fee: bigint): bigint => (fee * 5n ** raises) / 4n ** raises + raises;
    const fees = { maxFeePerGas: raised(maxFee), maxPriorityFeePerGas: raised(tip) };
    const raw = await key.signTransaction({ chainId: chain.id, to, data, nonce, gas, ...fees });
    return { payload: JSON.stringify({ raw, to, data }), deadline: deadline * SECOND };
  }

  async function send(submission: Submission<A>): Promise<'pending'> {
    await node.broadcast(payloadOf(submission).raw).catch((error: unknown) => {
      throw error instanceof NodeError && TURNED_AWAY.test(error.message)
        ? new RefusedError('other', error.message)
        : error;
    });
    return 'pending';
  }

  /** A receipt holds no reason, so the call is run again on its block. That is a good guess, and no more. */
  async function whyReverted(from: Hex, call: Call, block: bigint): Promise<Rejection> {
    const refusal = await node.simulate(from, call, block).then(
      () => undefined,
      (error: unknown) => refusalIn(error, protocol.errors),
    );
    // An order that came late reverts in the same words as a grant that has expired.
    return refusal && refusal.reason !== 'keyRevoked'
      ? { status: 'rejected', reason: refusal.reason, detail: refusal.message }
      : { status: 'rejected', reason: 'other', detail: 'The transaction reverted, so only its gas was spent.' };
  }

  const lookUp: Executor<A>['lookUp'] = async (submission, access) => {
    const { raw, ...call } = payloadOf(submission);
    const key = access.signer as Hex;
    const hash = keccak256(raw);
    const receipt = await node.receipt(hash);
    if (receipt?.status === 1n) return protocol.result(submission.action, accountIn(access), { hash, ...receipt });
    if (receipt) return whyReverted(key, call, receipt.blockNumber);

    // A node may lack a receipt that exists. Proof is a final block past the deadline in which the id is unused.
    const { number, timestamp } = await node.block('finalized');
    if (Number(timestamp) * SECOND < submission.deadline) return 'pending';
    return (await readOne(node.read, isUsed(key, BigInt(`0x${submission.clientId}`)), number)) ? 'pending' : 'absent';
  };

  return { dedupes: true, serial: true, rehearse, sign, send, lookUp };
}
