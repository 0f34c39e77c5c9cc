import Big from 'big.js';
import { createExchange, isLive, type Spec } from '../exchange/index.ts';

export interface Instrument extends Spec {
  name: string;
  asset: string;
  subId: string;
  minimum: string;
  option?: { expiry: number; strike: string; type: 'C' | 'P'; delta: string };
}

export interface SessionKey {
  wallet: string;
  address: string;
  expiry: number;
  scopes: string[];
  offchain: string[];
  label: string;
}

/** A record as it goes on the wire. */
type Row = ReturnType<typeof JSON.parse>;

export class Refusal extends Error {
  constructor(
    readonly code: number,
    message: string,
    readonly data: string | null = null,
  ) {
    super(message);
  }
}

export function refuse(code: number, message: string, data?: string): never {
  throw new Refusal(code, message, data);
}

export const invalid = (why: string) => refuse(-32602, 'Invalid params', why);

export const FEES = { takerFee: '0.0003', makerFee: '0.0001' };
export const CASH_ASSET = '0x301D9D45a5b235F02a9CaFe287bCac37B0B95ebb';

/** Manager 0 is the fallback, which trades nothing. */
export const MANAGERS = [
  { universe: 0, id: 0, instruments: [], collaterals: ['USDC', 'ETH'] },
  {
    universe: 1,
    id: 1,
    instruments: ['BTC-PERP', 'ETH-PERP', 'BTC-OPTION', 'ETH-OPTION'],
    collaterals: ['USDC', 'ETH'],
  },
  { universe: 3, id: 3, instruments: ['SOL-PERP', 'XRP-OPTION'], collaterals: ['USDC'] },
];

const address = (number: number) => `0x${String(number).padStart(40, '0')}`;

/** Two expiries, 10 and 40 days off. Each option is worth what it is in the money, plus 2% of the coin. */
function options(base: string, price: number, strikes: string[], steps, asset: string, now: number): Instrument[] {
  return [10, 40].flatMap((days) => {
    const expiry = (Math.floor(now / 86_400_000) + days) * 86_400 + 8 * 3600;
    const day = new Date(expiry * 1000).toISOString().slice(0, 10).replaceAll('-', '');
    return strikes.flatMap((strike, index) =>
      (['C', 'P'] as const).map((type): Instrument => {
        const name = `${base}-${day}-${strike.replace('.', '_')}-${type}`;
        const gain = Big(price)
          .minus(strike)
          .times(type === 'C' ? 1 : -1);
        const mark = Big(price)
          .times('0.02')
          .plus(gain.gt(0) ? gain : 0);
        const subId = String((1n << 95n) + (BigInt(index * 2 + Number(type === 'C')) << 32n) + BigInt(expiry));
        const option = { expiry, strike, type, delta: type === 'C' ? '0.52' : '-0.48' };
        return { name, symbol: name, base, kind: 'option', price: mark.toFixed(), ...steps, asset, subId, option };
      }),
    );
  });
}

function instruments(now: number): Instrument[] {
  const plain = (symbol: string, name: string, kind, price: string, tick: string, lot: string, asset: number) => ({
    ...{ symbol, name, kind, price, tick, lot },
    ...{ base: name.split('-')[0], minimum: lot, asset: address(asset), subId: '0' },
  });
  const ethStrikes = Array.from({ length: 21 }, (_, index) => String(2500 + index * 100));
  return [
    plain('BTC', 'BTC-PERP', 'perp', '97450', '0.1', '0.0001', 1),
    plain('ETH', 'ETH-PERP', 'perp', '3500', '0.01', '0.001', 2),
    plain('SOL', 'SOL-PERP', 'perp', '150', '0.01', '0.1', 3),
    plain('ETH/USDC', 'ETH-USDC', 'spot', '3500', '0.1', '0.01', 4),
    ...options('BTC', 97_450, ['90000', '100000'], { tick: '1', lot: '0.00001', minimum: '0.01' }, address(5), now),
    ...options('ETH', 3500, ethStrikes, { tick: '0.1', lot: '0.01', minimum: '0.1' }, address(6), now),
    ...options('XRP', 0.5, ['0.5'], { tick: '0.0001', lot: '1', minimum: '10' }, address(7), now),
  ];
}

export type State = ReturnType<typeof createState>;
export type Subaccount = ReturnType<State['open']>;

export function createState(clock: () => number, network: 'mainnet' | 'testnet') {
  const exchange = createExchange(instruments(clock()), { clock, ...FEES });
  const subaccounts: {
    id: number;
    wallet: string;
    manager: number;
    account: ReturnType<typeof exchange.accountOf>;
    lastNonce: bigint;
  }[] = [];
  const subaccountsOf = (wallet: string) => subaccounts.filter((each) => each.wallet === wallet.toLowerCase());

  return {
    clock,
    network,
    exchange,
    subaccounts,
    subaccountsOf,
    keys: new Map<string, SessionKey>(),
    nonces: new Set<string>(),
    lastGrantNonce: new Map<string, bigint>(),
    rfqs: [] as Row[],
    transfers: [] as Row[],

    /** A wallet's first subaccount goes by the wallet's address in the shared exchange, and later ones by their id. */
    open(wallet: string, manager: number) {
      const id = 4100 + subaccounts.length;
      const account = exchange.accountOf(subaccountsOf(wallet).length === 0 ? wallet : String(id));
      const subaccount = { id, wallet: wallet.toLowerCase(), manager, account, lastNonce: 0n };
      subaccounts.push(subaccount);
      return subaccount;
    },

    listing: (name: string) =>
      exchange.listings.find((each) => each.name === name) ?? invalid('Ticker not found for instrument'),

    index: (base: string) => exchange.listings.find((each) => each.symbol === base)?.mark ?? Big('0.5'),

    /** An order dies with its signature. */
    expireOrders() {
      for (const order of subaccounts.flatMap(({ account }) => account.orders)) {
        if (!isLive(order) || Number(order.extra?.expiry) * 1000 > clock()) continue;
        Object.assign(order, { status: 'cancelled', extra: { ...order.extra, expired: true } });
      }
    },
  };
}

export function checkUniverse({ manager }: Subaccount, { name, base, kind }: Instrument) {
  const { universe, instruments, collaterals } = MANAGERS.find(({ id }) => id === manager) ?? MANAGERS[0];
  const listed =
    kind === 'spot' ? collaterals.includes(base) : instruments.includes(kind === 'option' ? `${base}-OPTION` : name);
  if (universe === 0 || !listed) invalid(`${name} is not in risk universe ${universe}`);
}

export function paged<T>(name: string, rows: T[], { page = 1, page_size = 100 }) {
  if (page_size > 1000) invalid('page_size: value out of range');
  const pagination = { num_pages: Math.ceil(rows.length / page_size), count: rows.length };
  return { [name]: rows.slice((page - 1) * page_size, page * page_size), pagination };
}
