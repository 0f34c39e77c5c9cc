import { randomUUID } from 'node:crypto';
import Big from 'big.js';
import { keccak256 } from 'viem';
import { subaccountOf } from './reads.ts';
import { type Caller, e18, encode, requireScope, verify } from './signature.ts';
import { checkUniverse, invalid, paged, refuse, type State } from './state.ts';

const FEE = '1.5';
const sign = (direction: string) => (direction === 'buy' ? 1n : -1n);

export function rfqMethods(state: State, caller: Caller) {
  const { clock, exchange } = state;
  const own = ({ subaccount_id }) => {
    const { id } = subaccountOf(state, caller, subaccount_id);
    return state.rfqs.filter((rfq) => rfq.subaccount_id === id);
  };
  const rfqOf = (params) => own(params).find(({ rfq_id }) => rfq_id === params.rfq_id) ?? invalid('rfq_id');
  const isOpen = (rfq) => !rfq.execution && rfq.valid_until > clock();
  const row = ({ rfq_id, valid_until, legs }) => ({ rfq_id, valid_until, legs, status: 'open' });

  function checkSorted(legs) {
    const names = legs.map((leg) => leg.instrument_name);
    if (names.some((name, index) => index > 0 && name <= names[index - 1])) invalid('legs must be sorted and unique');
  }

  return {
    get_rfqs: (params) => paged('rfqs', own(params).filter(isOpen).map(row), params),
    poll_quotes: (params) => paged('quotes', isOpen(rfqOf(params)) ? rfqOf(params).quotes : [], params),
    get_quotes: (params) => paged('quotes', [rfqOf(params).execution].filter(Boolean), params),

    rfq_get_best_quote(params) {
      checkSorted(params.legs);
      return { is_valid: isOpen(rfqOf(params)), estimated_fee: FEE, suggested_max_fee: '3.301' };
    },

    send_rfq({ subaccount_id, legs }) {
      requireScope(state, caller, 'trade:all');
      checkSorted(legs);
      for (const leg of legs)
        checkUniverse(subaccountOf(state, caller, subaccount_id), state.listing(leg.instrument_name));
      const rfq = { subaccount_id, legs, rfq_id: randomUUID(), valid_until: clock() + 600_000, quotes: [] };
      state.rfqs.push(rfq);
      return row(rfq);
    },

    async execute_quote(body) {
      const rfq = rfqOf(body);
      checkSorted(body.legs);
      const quote = rfq.quotes.find(({ quote_id }) => quote_id === body.quote_id);
      const makers = body.direction === 'buy' ? 'sell' : 'buy';
      const legs = body.legs.map(({ instrument_name, price, amount, direction }) => {
        const { asset, subId } = state.listing(instrument_name);
        return [asset, BigInt(subId), e18(price), e18(amount) * sign(direction) * sign(makers)];
      });
      const data = encode('bytes32, uint256', [
        keccak256(encode('(address, uint256, uint256, int256)[]', [legs])),
        e18(body.max_fee),
      ]);
      const signer = await verify(state, caller.wallet, 'rfq', data, body);
      requireScope(state, { ...caller, signer }, 'trade:all');
      if (!quote || !isOpen(rfq)) refuse(11104, 'Quote is no longer open');
      const terms = (list) =>
        list.map((leg) => [leg.instrument_name, leg.direction, e18(leg.amount), e18(leg.price)]).join();
      if (quote.direction !== makers || terms(quote.legs) !== terms(body.legs)) invalid('legs do not match the quote');
      if (Big(body.max_fee).lt(FEE)) refuse(11023, 'Max fee too low');

      const { account } = subaccountOf(state, caller, body.subaccount_id);
      for (const leg of body.legs) {
        const listing = state.listing(leg.instrument_name);
        const level = { price: Big(leg.price), size: Big(leg.amount) };
        const side = leg.direction === body.direction ? 'buy' : 'sell';
        const { bids, asks } = listing;
        // For a moment the maker's price is the whole book.
        Object.assign(listing, { bids: [level], asks: [level] });
        exchange.place(account, {
          ...level,
          listing,
          signer,
          side,
          timeInForce: 'ioc',
          clientId: body.label,
          extra: { rfqId: rfq.rfq_id },
        });
        Object.assign(listing, { bids, asks });
      }
      rfq.execution = {
        rfq_id: rfq.rfq_id,
        nonce: body.nonce,
        status: 'filled',
        fee: FEE,
        fill_pct: '1',
        legs: body.legs,
      };
      return rfq.execution;
    },
  };
}
