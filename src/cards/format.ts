import Big from 'big.js';

const group = (plain: string): string => plain.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
const withSign = (value: Big.BigSource, text: string): string => (Big(value).gt(0) ? `+${text}` : text);

/** Every digit, as in `97,450.5`: for what will be signed. */
export const exact = (value: Big.BigSource): string => group(Big(value).toFixed());

/** Six significant digits, or all the whole ones: for averages and estimates. */
export const price = (value: Big.BigSource): string => exact(Big(value).prec(Math.max(6, Big(value).e + 1)));

export function usd(value: Big.BigSource): string {
  const cents = Big(value).round(2);
  return `${cents.lt(0) ? '-' : ''}$${group(cents.abs().toFixed(2))}`;
}

export const signedUsd = (value: Big.BigSource): string => withSign(Big(value).round(2), usd(value));

/** A share as a percentage: 0.005 is `0.5%`. */
export const percent = (share: Big.BigSource, places = 2): string => `${exact(Big(share).times(100).round(places))}%`;

export const signedPercent = (share: Big.BigSource, places = 2): string =>
  withSign(Big(share).round(places + 2), percent(share, places));

export const date = (time: number): string => new Date(time).toISOString().slice(0, 10);
export const dateTime = (time: number): string => `${date(time)} ${new Date(time).toISOString().slice(11, 16)} UTC`;

export const shortAddress = (address: string): string =>
  address.length > 14 ? `${address.slice(0, 6)}…${address.slice(-4)}` : address;
