import Big from 'big.js';
import * as z from 'zod';
import { Problem } from '../../lib/problem.ts';
import { MINUTE, SECOND } from '../../lib/time.ts';
import { zDecimal } from '../answer.ts';
import { RefusedError } from '../errors.ts';
import type { Fx } from '../fx.ts';
import type { VenueContext } from '../venue.ts';
import { type Api, fromAtoms, toAtoms, zAddress, zTime, zUint } from './api.ts';
import type { PublicData } from './market-data.ts';
import { DEPLOYMENTS, type Deployment } from './networks.ts';

/** The life that is asked for a signed swap. A quote that would last over twice as long is refused. */
const SWAP_LIFE = 5 * MINUTE;

const Intent = z.object({
  taker: zAddress,
  inputToken: zAddress,
  outputToken: zAddress,
  maxInputAmount: zUint,
  minOutputAmount: zUint,
  recipient: zAddress,
  initialDepositAmount: zUint,
  uuid: zUint,
  deadline: z.coerce.number().int(),
});

const Permit = z.object({
  domain: z.object({ name: z.string(), version: z.string(), chainId: z.coerce.number(), verifyingContract: zAddress }),
  message: z.object({
    owner: zAddress,
    spender: zAddress,
    value: zUint,
    nonce: zUint,
    deadline: z.coerce.number().int(),
  }),
});

/** What a swap's context holds. */
export const Swap = z.object({ uuid: z.string(), intent: Intent, permit: Permit.nullable() });
export type Swap = z.infer<typeof Swap>;

const Quote = z.object({
  uuid: z.string(),
  route_params: Intent,
  expires_at: zTime.nullish(),
  fee_breakdown: z.object({ gas_cost_from_token: zDecimal.nullish() }).nullish().catch(undefined),
  permit: z.object({ permit_required: z.boolean().nullish(), eip712: Permit.nullish() }).nullish(),
});

interface Asked {
  owner: string;
  from: string;
  to: string;
  atoms: string;
  now: number;
}

/** Sera writes what the wallet will sign, so every field that moves money is held against what was asked. */
function strayField({ intent, permit }: Swap, asked: Asked, { chainId, router }: Deployment): string | undefined {
  const life = intent.deadline * SECOND - asked.now;
  const holds = {
    taker: intent.taker === asked.owner,
    recipient: intent.recipient === asked.owner,
    inputToken: intent.inputToken === asked.from,
    outputToken: intent.outputToken === asked.to,
    maxInputAmount: Big(intent.maxInputAmount).lte(asked.atoms),
    initialDepositAmount: Big(intent.initialDepositAmount).lte(asked.atoms),
    deadline: life > 0 && life <= 2 * SWAP_LIFE,
    ...(permit && {
      'permit.token': permit.domain.verifyingContract === asked.from && permit.domain.chainId === chainId,
      'permit.owner': permit.message.owner === asked.owner,
      'permit.spender': permit.message.spender === router,
      'permit.value': Big(permit.message.value).lte(asked.atoms),
    }),
  };
  return Object.entries(holds).find(([, held]) => !held)?.[0];
}

export function createQuoter(api: Api, data: PublicData, { network, clock }: VenueContext): Fx['quote'] {
  return async ({ owner }, pay, receive, amount) => {
    const listed = await data.tokens();
    const [from, to] = [pay, receive].map(({ symbol }) => listed.find((token) => token.symbol === symbol)?.address);
    const noLiquidity = new Problem('sera.noLiquidity', { pay: pay.symbol, receive: receive.symbol });
    if (!from || !to) throw noLiquidity;

    const asked = { owner, from, to, atoms: toAtoms(amount, pay.decimals), now: clock() };
    const body = JSON.stringify({
      from_token: from,
      to_token: to,
      from_amount: asked.atoms,
      owner_address: owner,
      recipient: owner,
      expiration: Math.floor((asked.now + SWAP_LIFE) / SECOND),
      gas_mode: 'receive_less',
    });
    const [quote] = await Promise.all([api.read('/swap/quote', Quote, { body }), data.executorId()]).catch((error) => {
      throw error instanceof RefusedError && error.reason === 'noMatch' ? noLiquidity : error;
    });

    const { uuid, route_params: intent, permit } = quote;
    if (Big(intent.minOutputAmount).eq(0)) throw noLiquidity;
    if (permit?.permit_required && !permit.eip712) throw new Problem('sera.needsAllowance', { asset: pay.symbol });
    const swap = { uuid, intent, permit: (permit?.permit_required && permit.eip712) || null };
    const field = strayField(swap, asked, DEPLOYMENTS[network]);
    if (field) throw new Problem('sera.strayQuote', { field });

    return {
      least: fromAtoms(intent.minOutputAmount, receive.decimals),
      gas: quote.fee_breakdown?.gas_cost_from_token ?? undefined,
      validUntil: Math.min(quote.expires_at ?? Infinity, intent.deadline * SECOND),
      context: { swap },
    };
  };
}
