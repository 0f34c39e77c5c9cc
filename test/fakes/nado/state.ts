import Big from 'big.js';
import { hashTypedData, hexToString, recoverAddress } from 'viem';
import { createExchange } from '../exchange/index.ts';
import type { FakeOptions } from '../venue.ts';

export class Refusal extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

export function refuse(code: number, message: string): never {
  throw new Refusal(code, message);
}

export const NOBODY = `0x${'0'.repeat(40)}`;
export const x18 = (value: Big.BigSource) => Big(value).times('1000000000000000000').toFixed(0);
export const fromX18 = (value: string) => Big(value).div('1000000000000000000');

/** The controls know the default subaccount by its owner's address, and any other as `address/name`. */
export function nameOf(sender: string) {
  if (!/^0x[0-9a-f]{64}$/.test(sender)) refuse(2999, 'Invalid subaccount.');
  const name = hexToString(`0x${sender.slice(42)}`).replace(/\0+$/, '');
  return name === 'default' ? sender.slice(0, 42) : `${sender.slice(0, 42)}/${name}`;
}

const perp = (id: number, base: string, price: string, tick: string, lot: string) =>
  ({ id, symbol: base, base, kind: 'perp', price, tick, lot }) as const;

export type State = ReturnType<typeof createState>;

export function createState({ clock = Date.now, network = 'testnet' }: FakeOptions) {
  const specs = [perp(2, 'BTC', '97450', '1', '0.00005'), perp(4, 'ETH', '3500', '0.1', '0.001')];
  const exchange = createExchange(specs, { clock, takerFee: '0.00035', makerFee: '0.0001' });
  return {
    clock,
    exchange,
    chainId: network === 'mainnet' ? 57073 : 763373,
    endpoint:
      network === 'mainnet'
        ? '0x05ec92D78ED421f3D3Ada77FFdE167106565974E'
        : '0x698D87105274292B5673367DEC81874Ce3633Ac2',
    /** By subaccount. */
    signers: new Map<string, string>(),
    /** By owner. */
    nonces: new Map<string, number>(),
    /** The archive has no fill from `archiveStopsAt` on. */
    quirks: { onlyOwnerLinks: false, archiveStopsAt: Number.POSITIVE_INFINITY },
    product: (id: number) => exchange.listings.find((each) => each.id === id) ?? refuse(2015, 'Market not found.'),
  };
}

/** `type` is as the contract spells it. Only the owner and the subaccount's linked signer pass. */
export async function authorize(state: State, type: string, message, signature, verifyingContract = state.endpoint) {
  const [primaryType, fields] = type.split(/[()]/);
  const members = fields.split(',').map((field) => ({ type: field.split(' ')[0], name: field.split(' ')[1] }));
  for (const { type, name } of members) {
    if (/int(64|128)$/.test(type) && typeof message[name] !== 'string') refuse(2999, `${name} must be a string.`);
  }
  const domain = { name: 'Nado', version: '0.0.1', chainId: state.chainId, verifyingContract };
  const digest = hashTypedData({ domain, types: { [primaryType]: members }, primaryType, message });
  const signer = (await recoverAddress({ hash: digest, signature })).toLowerCase();
  const [name, owner] = [nameOf(message.sender), message.sender.slice(0, 42)];
  const account = state.exchange.accounts.get(name) ?? refuse(2024, 'The provided address has no previous deposits.');
  if (signer !== owner && signer !== state.signers.get(name)) refuse(2028, 'The signature does not match the sender.');
  return { digest, signer, owner, account };
}

export function checkReceiveTime({ clock }: State, time: bigint) {
  if (clock() > time) refuse(2011, "Request received after 'recv_time'.");
  if (clock() + 100_000 < time) refuse(2012, "Request received more than 100 seconds before the 'recv_time'.");
}
