import type Big from 'big.js';
import { type Dex, type Listing, MAIN, type User, ZERO } from './state.ts';

const add = (values: Big[]) => values.reduce((total, value) => total.plus(value), ZERO);

export const sizeOf = (user: User, listing: Listing) => user.positions.get(listing)?.szi ?? ZERO;
export const tokenBalance = (user: User, token: string) => user.tokens.get(token) ?? ZERO;

export function leverageOf(user: User, listing: Listing) {
  const type = listing.onlyIsolated ? 'isolated' : 'cross';
  return user.leverage.get(listing) ?? { type, value: Math.min(20, listing.maxLeverage ?? 1) };
}

export const marginFor = (user: User, listing: Listing, size: Big) =>
  size.abs().times(listing.mark).div(leverageOf(user, listing).value);

export const positionsOn = (user: User, dex: Dex) => [...user.positions].filter(([listing]) => listing.dex === dex);

export const marginUsed = (user: User, dex: Dex) =>
  add(positionsOn(user, dex).map(([listing, { szi }]) => marginFor(user, listing, szi)));

/** A unified account has one pool for each token, and a standard account one for each dex. */
const sharesPool = (user: User, listing: Listing, dex: Dex) =>
  user.unified ? listing.dex.token === dex.token : listing.dex === dex;
const pooled = (user: User, dex: Dex) => [...user.positions].filter(([listing]) => sharesPool(user, listing, dex));
const perpCash = (user: User, dex: Dex) => user.perpCash.get(dex.name) ?? ZERO;

/** The collateral behind a dex's perps, unrealised PnL included. */
export function perpEquity(user: User, dex = MAIN) {
  const pnl = add(pooled(user, dex).map(([{ mark }, { szi, entryPx }]) => mark.minus(entryPx).times(szi)));
  return pnl.plus(user.unified ? tokenBalance(user, dex.token) : perpCash(user, dex));
}

function perpHold(user: User, dex: Dex) {
  const resting = [...user.open].filter(
    ({ listing, reduceOnly }) => !listing.token && !reduceOnly && sharesPool(user, listing, dex),
  );
  return add([
    ...pooled(user, dex).map(([listing, { szi }]) => marginFor(user, listing, szi)),
    ...resting.map(({ listing, sz }) => marginFor(user, listing, sz)),
  ]);
}

export function spotBalance(user: User, token: string) {
  const held = [...user.open]
    .filter(({ listing, isBuy }) => listing.token && token === (isBuy ? 'USDC' : listing.token))
    .map(({ isBuy, sz, px }) => (isBuy ? sz.times(px) : sz));
  const pool = { name: '', token };
  const total = user.unified ? perpEquity(user, pool) : tokenBalance(user, token);
  const hold = add(held).plus(user.unified ? perpHold(user, pool) : 0);
  return { total, hold, free: total.minus(hold) };
}

export const freeMargin = (user: User, dex: Dex) =>
  user.unified ? spotBalance(user, dex.token).free : perpEquity(user, dex).minus(perpHold(user, dex));

export function credit(user: User, token: string, amount: Big) {
  user.tokens.set(token, tokenBalance(user, token).plus(amount));
}

export function creditPerps(user: User, amount: Big, dex = MAIN) {
  if (user.unified) credit(user, dex.token, amount);
  else user.perpCash.set(dex.name, perpCash(user, dex).plus(amount));
}

/** Where equity would equal the maintenance margin, other positions aside. */
export function liquidationPrice(user: User, listing: Listing) {
  const szi = sizeOf(user, listing);
  const isolated = leverageOf(user, listing).type === 'isolated';
  const margin = isolated ? marginFor(user, listing, szi) : perpEquity(user, listing.dex);
  const maintenance = szi.abs().div(2 * (listing.maxLeverage ?? 1));
  const price = szi.times(listing.mark).minus(margin).div(szi.minus(maintenance));
  return price.gt(0) ? price : undefined;
}
