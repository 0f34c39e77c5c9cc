import * as z from 'zod';
import { decimal } from '../../lib/decimal.ts';
import { SECOND } from '../../lib/time.ts';
import type { Result, TransferAction } from '../action.ts';
import { zDecimal } from '../answer.ts';
import { UnknownError } from '../errors.ts';
import type { Subaccounts } from '../extras.ts';
import type { Api, Call } from './api.ts';
import { CASH, freeCoins, type Portfolios } from './portfolios.ts';
import { mayTransfer, SIGNATURE_LIFE } from './sign.ts';

const Currencies = z.array(
  z.object({
    currency: z.string(),
    spot: z.array(
      z.object({ address: z.string(), erc20: z.object({ underlying_erc20: z.string().nullish() }).nullish() }),
    ),
  }),
);

export const Acknowledgement = z.object({ op_uuid: z.string() });
const Operation = z.object({ status: z.string().nullish() });

const History = z.object({
  transfers: z.array(
    z.object({
      operation_id: z.string(),
      from_subaccount_id: z.int(),
      to_subaccount_id: z.int(),
      asset: z.string(),
      amount: zDecimal,
      timestamp: z.number(),
      batch_status: z.string().nullish(),
    }),
  ),
});

/** History is in whole seconds, by the venue's clock. */
const SKEW = 2 * SECOND;

export function createSubaccounts(api: Api, portfolios: Portfolios): Subaccounts {
  return {
    mayTransfer,

    async list(access) {
      const [managed, currencies] = await Promise.all([
        portfolios.managed(access),
        api.public('public/get_all_currencies', {}, Currencies),
      ]);
      // What is signed is the venue's own asset that wraps the token, not the token.
      const cash = currencies
        .find(({ currency }) => currency === CASH)
        ?.spot.find(({ erc20 }) => erc20?.underlying_erc20);
      if (!cash) throw new UnknownError(`The venue lists no ${CASH} asset.`);
      const subaccounts = managed.map((portfolio) => ({
        id: String(portfolio.subaccount_id),
        coins: [...new Set(portfolio.manager?.instruments.map((name) => name.replace(/-(PERP|OPTION)$/, '')))],
        equity: portfolio.subaccount_value,
        movable: decimal(freeCoins(portfolio, CASH)),
      }));
      const context = { owner: access.owner, own: subaccounts.map(({ id }) => id), assetAddress: cash.address };
      return { subaccounts, asset: CASH, context };
    },
  };
}

const isSound = (status: string | null | undefined): boolean => !status?.endsWith('Error');

/** The answer to a transfer says only that it was heard. By now it may have run, so a failed read is no refusal. */
export async function confirmTransfer(
  api: Api,
  { op_uuid }: z.infer<typeof Acknowledgement>,
): Promise<Result | 'pending'> {
  const operation = await api.public('public/get_transaction', { op_uuid }, Operation).catch(() => undefined);
  return operation?.status && isSound(operation.status) ? { status: 'closed', orderId: op_uuid } : 'pending';
}

/** History shows no nonce, so a transfer is known by its ends, its amount and the life of its signature. */
export async function findTransfer(
  call: Call,
  action: TransferAction,
  signedAt: number,
): Promise<Result | 'pending' | undefined> {
  const [start, end] = [signedAt - SKEW, signedAt + SIGNATURE_LIFE];
  const params = { subaccount_id: Number(action.from), start_timestamp: start };
  const { transfers } = await call('private/get_erc20_transfer_history', params, History);
  const ours = transfers.find(
    (row) =>
      `${row.from_subaccount_id} ${row.to_subaccount_id}` === `${action.from} ${action.to}` &&
      row.asset === action.asset &&
      row.amount === action.amount &&
      row.timestamp >= start &&
      row.timestamp <= end,
  );
  return ours && (isSound(ours.batch_status) ? { status: 'closed', orderId: ours.operation_id } : 'pending');
}
