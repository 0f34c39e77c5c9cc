import Big from 'big.js';
import { Problem } from '../lib/problem.ts';

const MAX_WHOLE_DIGITS = 15;
const MAX_DECIMALS = 18;

const SCALES = new Map(
  Object.entries({ 百백: 1e2, k千천: 1e3, 万萬만: 1e4, m: 1e6, 億亿억: 1e8, b: 1e9 }).flatMap(([signs, scale]) =>
    [...signs].map((sign) => [sign, scale] as const),
  ),
);
const MYRIAD = 1e4;

const DIGITS = String.raw`\d+(?:[.,]\d+)*`;
const CJK_SCALE = '[百백千천万萬만億亿억]';

/** The source of a pattern for what `readNumeral` takes: `1,000.5`, `.5`, `2k`, `1万5千`. */
export const NUMERAL = String.raw`(?:${DIGITS}${CJK_SCALE}+)+(?:${DIGITS})?|\.?${DIGITS}(?:[kmb](?![a-z\d]))?`;

export function readNumeral(text: string): Big {
  const value = /^[\d.,]+$/.test(text) ? readDigits(text) : readScaled(text);
  if (value.e >= MAX_WHOLE_DIGITS || !value.round(MAX_DECIMALS).eq(value)) {
    throw new Problem('input.tooManyDigits', { whole: MAX_WHOLE_DIGITS, decimals: MAX_DECIMALS });
  }
  return value;
}

function readDigits(text: string): Big {
  // 2.500 is 2500 in much of the world, and those who mean 2.5 seldom type the zeros.
  // 1,5000 is 15000 where digits are grouped in fours, and 1.5 where the comma is the decimal mark.
  if (/^[1-9]\d{0,2}\.\d\d0$|^[1-9]\d{0,3},\d{4}$|^[1-9]\d{3,},\d{3}$/.test(text)) {
    const whole = text.replace(/[.,]/, '');
    throw new Problem('input.ambiguousNumber', { text, whole, fraction: Big(text.replace(',', '.')).toFixed() });
  }
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(text)) return Big(text.replaceAll(',', ''));
  if (/^(0|[1-9]\d*)([.,]\d+)?$|^\.\d+$/.test(text)) return Big(text.replace(',', '.'));
  if (/^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/.test(text)) return Big(text.replaceAll('.', '').replace(',', '.'));
  throw new Problem('input.badNumber', { text });
}

/** A scale multiplies the smaller parts before it: 1億5千万 is 1億 + (5千)万. */
function readScaled(text: string): Big {
  // In speech 1万5 is 15,000 and 1억5천 is 150 million, but read to the letter they are not.
  if (/\D\d$/.test(text.replace(/[.,]/g, '')) || /[億亿억][^万萬만]+$/.test(text)) {
    throw new Problem('input.badNumber', { text });
  }
  let parts: { value: Big; scale: number }[] = [];
  for (const [, digits, sign = ''] of text.toLowerCase().matchAll(/(?=.)([\d.,]+)?(.)?/g)) {
    const scale = SCALES.get(sign) ?? 1;
    const smaller = parts.filter((part) => part.scale < scale);
    parts = parts.filter((part) => part.scale >= scale);
    const value = smaller.reduce((total, part) => total.plus(part.value), readDigits(digits ?? '0')).times(scale);
    const overflows = value.gte(parts.at(-1)?.scale ?? value.plus(1));
    if (overflows || value.eq(0) || (smaller.length > 0 && scale < MYRIAD)) {
      throw new Problem('input.badNumber', { text });
    }
    parts.push({ value, scale });
  }
  return parts.reduce((total, part) => total.plus(part.value), Big(0));
}
