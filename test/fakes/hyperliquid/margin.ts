import type Big from 'big.js';
import { type Listing, type User, ZERO } from './state.ts';

const add = (values: Big[]) => values.reduce((total, value) => total.plus(value), ZERO);

export const sizeOf = (user: User, listing: Listing) => user.positions.get(listing)?.szi ?? ZERO;
export const tokenBalance = (user: User, token: string) => user.tokens.get(token) ?? ZERO;

export function leverageOf(user: User, listing: Listing) {
  const type = listing.onlyIsolated ? 'isolated' : 'cross';
  return user.leverage.get(listing) ?? { type, value: Math.min(20, listing.maxLeverage ?? 1) };
}

export const marginFor = (user: User, listing: Listing, size: Big) =>
  size.abs().times(listing.mark).div(leverageOf(user, listing).value);

export const marginUsed = (user: User) =>
  add([...user.positions].map(([listing, { szi }]) => marginFor(user, listing, szi)));

/** The USDC behind perps, unrealised PnL included. */
export function perpEquity(user: User) {
  const pnl = add([...user.positions].map(([{ mark }, { szi, entryPx }]) => mark.minus(entryPx).times(szi)));
  return pnl.plus(user.unified ? tokenBalance(user, 'USDC') : user.perpCash);
}

function perpHold(user: User) {
  const resting = [...user.open].filter(({ listing, reduceOnly }) => !listing.token && !reduceOnly);
  return marginUsed(user).plus(add(resting.map(({ listing, sz }) => marginFor(user, listing, sz))));
}

export function spotBalance(user: User, token: string) {
  const held = [...user.open]
    .filter(({ listing, isBuy }) => listing.token && token === (isBuy ? 'USDC' : listing.token))
    .map(({ isBuy, sz, px }) => (isBuy ? sz.times(px) : sz));
  const backsPerps = user.unified && token === 'USDC';
  const total = backsPerps ? perpEquity(user) : tokenBalance(user, token);
  const hold = add(held).plus(backsPerps ? perpHold(user) : 0);
  return { total, hold, free: total.minus(hold) };
}

export const freeMargin = (user: User) =>
  user.unified ? spotBalance(user, 'USDC').free : perpEquity(user).minus(perpHold(user));

export function credit(user: User, token: string, amount: Big) {
  user.tokens.set(token, tokenBalance(user, token).plus(amount));
}

export function creditPerps(user: User, amount: Big) {
  if (user.unified) credit(user, 'USDC', amount);
  else user.perpCash = user.perpCash.plus(amount);
}

/** Where equity would equal the maintenance margin, other positions aside. */
export function liquidationPrice(user: User, listing: Listing) {
  const szi = sizeOf(user, listing);
  const isolated = leverageOf(user, listing).type === 'isolated';
  const margin = isolated ? marginFor(user, listing, szi) : perpEquity(user);
  const maintenance = szi.abs().div(2 * (listing.maxLeverage ?? 1));
  const price = szi.times(listing.mark).minus(margin).div(szi.minus(maintenance));
  return price.gt(0) ? price : undefined;
}
