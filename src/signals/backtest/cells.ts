import * as z from 'zod';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import { DAY } from '../../lib/time.ts';
import { dateOf, type IsoDate } from '../calendar.ts';

/** One way of writing a value. It gives undefined for text that is not written that way. */
export type Notation<T> = (text: string) => T | undefined;

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const TIME_OF_DAY = /[T ]\d\d?:\d\d.*$/;
const SERIAL_EPOCH = Date.UTC(1899, 11, 30);

function isoDate(year = '', month = '', day = ''): IsoDate | undefined {
  const date = `${year.length === 2 ? `20${year}` : year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return z.iso.date().safeParse(date).data;
}

/** A date that can be read in only one way: the year first, a month's name, or a spreadsheet's serial number. */
export const plainDate: Notation<IsoDate> = (cell) => {
  const text = cell.replace(TIME_OF_DAY, '');
  if (/^[45]\d{4}$/.test(text)) return dateOf(SERIAL_EPOCH + Number(text) * DAY);
  const [, ...yearFirst] =
    /^(\d{4})\D{1,2}(\d\d?)\D{1,2}(\d\d?)\D?$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text) ?? [];
  if (yearFirst.length > 0) return isoDate(...yearFirst);
  const month = MONTHS.findIndex((name) => text.toLowerCase().includes(name)) + 1;
  const [day, year, extra] = text.match(/\d+/g) ?? [];
  return month > 0 && !extra ? isoDate(year, String(month), day) : undefined;
};

const yearLast =
  (dayFirst: boolean): Notation<IsoDate> =>
  (cell) => {
    const [, first, second, year] = /^(\d\d?)[/.-](\d\d?)[/.-](\d{4}|\d\d)$/.exec(cell.replace(TIME_OF_DAY, '')) ?? [];
    if (!year) return plainDate(cell);
    return dayFirst ? isoDate(year, second, first) : isoDate(year, first, second);
  };

export const DATE_NOTATIONS = [yearLast(false), yearLast(true)];

function numberWith(point: '.' | ',', thousands: ',' | '.'): Notation<Decimal> {
  const group = `[${thousands} '’]`;
  const pattern = new RegExp(
    `^(-?)([1-9]\\d{0,2}(?:${group}\\d{2,3})*${group}\\d{3}|\\d+)(?:[${point}](\\d+))?(e[+-]?\\d\\d?)?$`,
    'i',
  );
  return (cell) => {
    const text = cell
      .replace(/ ?(?:US\$|USD|[$€£¥]) ?/g, '')
      // Accountants' negatives.
      .replace(/^\((.*)\)$|^(.*)-$/, '-$1$2')
      .replace(/^\+/, '');
    const [, sign, whole, fraction = '0', exponent = ''] = pattern.exec(text) ?? [];
    return whole ? decimal(`${sign}${whole.replace(/\D/g, '')}.${fraction}${exponent}`) : undefined;
  };
}

export const NUMBER_NOTATIONS = [numberWith('.', ','), numberWith(',', '.')];
