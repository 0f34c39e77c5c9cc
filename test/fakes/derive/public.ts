import type Big from 'big.js';
import { getAddress } from 'viem';
import { candlesOf } from '../exchange/index.ts';
import { checksummed } from './signature.ts';
import { CASH_ASSET, FEES, invalid, MANAGERS, paged, refuse, type State } from './state.ts';

const TYPES = { perp: 'perp', spot: 'erc20', option: 'option' };
export const baseFee = ({ kind }) => (kind === 'option' ? '0.5' : '0.01');

const instrument = (listing) => ({
  instrument_type: TYPES[listing.kind],
  instrument_name: listing.name,
  is_active: true,
  base_currency: listing.base,
  quote_currency: 'USDC',
  tick_size: listing.tick,
  amount_step: listing.lot,
  minimum_amount: listing.minimum,
  maximum_amount: '100000',
  maker_fee_rate: FEES.makerFee,
  taker_fee_rate: FEES.takerFee,
  base_fee: baseFee(listing),
  mark_price_fee_rate_cap: listing.option ? '0.125' : '0',
  base_asset_address: listing.asset,
  base_asset_sub_id: listing.subId,
  option_details: listing.option
    ? { expiry: listing.option.expiry, strike: listing.option.strike, option_type: listing.option.type }
    : null,
  perp_details:
    listing.kind === 'perp'
      ? { funding_rate: '0', srm_perp_margin_requirements: { mm_perp_req: '0.05', max_leverage: '15.15' } }
      : null,
});

function ticker(state: State, { bids: [bid], asks: [ask], mark, base, kind, option }) {
  const show = (value?: Big) => value?.toFixed() ?? '0';
  return {
    ...{ t: state.clock(), b: show(bid?.price), B: show(bid?.size), a: show(ask?.price), A: show(ask?.size) },
    ...{ M: show(mark), I: show(state.index(base)), f: kind === 'perp' ? '0.000012500' : null },
    stats: { c: '10', v: show(mark.times(10)), n: 9, oi: '0', p: '0.02' },
    option_pricing: option ? { d: option.delta, i: '0.61250', m: show(mark) } : null,
  };
}

export const publicMethods = (state: State) => ({
  get_time: () => state.clock(),
  get_ticker: ({ instrument_name }) => ticker(state, state.listing(instrument_name)),

  get_all_instruments(params) {
    if (params.expired !== false) invalid('expired: missing');
    const rows = state.exchange.listings.filter(({ kind }) => TYPES[kind] === params.instrument_type);
    if (rows.length === 0) refuse(12001, 'Instrument not found');
    return paged('instruments', rows.map(instrument), params);
  },

  get_tickers({ instrument_type, currency, expiry_date }) {
    if (instrument_type === 'option' ? !currency || !Number.isInteger(expiry_date) : expiry_date)
      invalid('expiry_date');
    const rows = state.exchange.listings.filter(
      ({ kind, name }) =>
        TYPES[kind] === instrument_type && (kind !== 'option' || name.startsWith(`${currency}-${expiry_date}-`)),
    );
    return { tickers: Object.fromEntries(rows.map((listing) => [listing.name, ticker(state, listing)])) };
  },

  get_tradingview_chart_data({ instrument_name, period, start_timestamp, end_timestamp }) {
    if (![60, 300, 900, 1800, 3600, 14_400, 28_800, 86_400].includes(period) || end_timestamp > 1e11) invalid('period');
    return candlesOf(state.listing(instrument_name), period * 1000, start_timestamp * 1000, end_timestamp * 1000).map(
      ({ openTime, open, high, low, close }) => ({
        ...{ open_price: open.toFixed(), high_price: high.toFixed(), low_price: low.toFixed() },
        ...{ close_price: close.toFixed(), volume_contracts: '1', timestamp_bucket: openTime / 1000 },
      }),
    );
  },

  get_trade_history(params) {
    const rows = state.listing(params.instrument_name).tape.flatMap(({ id, time, side, price, size }) => {
      const trade = {
        trade_id: String(id),
        timestamp: time,
        trade_price: price.toFixed(),
        trade_amount: size.toFixed(),
      };
      return [
        { ...trade, direction: side, liquidity_role: 'taker' },
        { ...trade, direction: side === 'buy' ? 'sell' : 'buy', liquidity_role: 'maker' },
      ];
    });
    return paged('trades', rows.reverse(), params);
  },

  get_risk_universes: () =>
    MANAGERS.map(({ universe, id, instruments, collaterals }) => ({
      risk_universe_id: universe,
      managers: [
        { manager_id: id, margin_type: 'SM', instruments, collaterals: collaterals.map((name) => ({ name })) },
      ],
    })),

  get_all_currencies: () => [
    { currency: 'BTC', spot: [] },
    {
      currency: 'USDC',
      spot: [
        { address: `0x${'1'.repeat(40)}`, erc20: { decimals: 6, underlying_erc20: null } },
        { address: CASH_ASSET, erc20: { decimals: 6, underlying_erc20: `0x${'2'.repeat(40)}` } },
      ],
    },
  ],

  get_wallets_from_session_key({ public_session_key }) {
    const key = state.keys.get(checksummed(public_session_key));
    if (!key || key.expiry * 1000 <= state.clock()) refuse(14026, 'Session key not found');
    return { wallets: [getAddress(key.wallet)] };
  },

  get_transaction({ op_uuid }) {
    const transfer = state.transfers.find(({ operation_id }) => operation_id === op_uuid) ?? invalid('op_uuid');
    return { data: '', status: transfer.batch_status };
  },
});
