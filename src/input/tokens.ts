import { type Decimal, decimal } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import { normalize } from './normalize.ts';
import { NUMERAL, readNumeral } from './numeral.ts';

export interface NumberToken {
  type: 'number';
  /** As typed, for messages. */
  text: string;
  /** Signed. A percentage is a share: 0.25 for `25%`. */
  value: Decimal;
  unit: 'usd' | 'percent' | 'times' | 'bare';
}

export interface WordToken {
  type: 'word';
  text: string;
  /** In lower case. A leading `$` stays, so that `$MAX` matches no keyword. */
  word: string;
}

export type Token = NumberToken | WordToken;

const END = String.raw`(?![a-z\d]|[-/:_][a-z])`;
const USD = String.raw`(?:usd[ct]?|u|dollars?|bucks?)${END}|美元|美金|刀|米?ドル|달러|불|(?<! )\$(?![a-z]|\.?\d)|\$(?!\p{L}|\.?\d)`;
const UNIT = `(?<usd>${USD})|(?<percent>%|percent${END}|パーセント|퍼센트)|(?<times>x${END}|[倍배])`;
const PREFIX = String.raw`(?<sign>[-+])?(?:(?<dollar>(?:us)?\$ ?)(?<lateSign>[-+])?|(?<by>x))?`;
const NUMBER = new RegExp(`^${PREFIX}(?<numeral>${NUMERAL})(?: ?(?:${UNIT}))?`, 'iu');

const CJK = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}ー]`;
const LETTER = String.raw`(?:(?!${CJK})[\p{L}\p{M}\d])`;
/** Particles end a word where no space does: `0.01个比特币`. */
const PARTICLE = '[个的をので]';
const STEM = `(?:(?!${PARTICLE})${CJK})+|${LETTER}+`;
const WORD = new RegExp(String.raw`^(?:${PARTICLE}|\$?(?:${STEM})(?:[-/:._]${LETTER}+)*|[@<>]=?)`, 'u');

/** Names that start like a number: 1000PEPE, 0G, an address, 4/USDT, 8:30. Any other needs a `$`. */
const NAME_WITH_DIGITS = /^(?:\$\d+|10{3,}|0)[a-z]|^(?:1inch|2z|1mbabydoge)|^\$?\d+(?:[-/][a-z]|:\d)|^x\d+[a-z]/i;
/** A comma that opens a number is not one: `btc ,5` may mean a half. */
const SEPARATORS = /^(?:[ ;:=、。!?]|\.(?!\d)|,(?!\d))+|^,/;
const LABEL_ON_NUMBER = /(?<=^|[ ,;])(?:(tp|sl|at|stop|limit|lev)(?=[-+]?\.?\d)|([a-z]+):(?=\.?\d))/gi;
/** `1 000`. Since `1 500` could be two numbers, only groups that cannot stand alone are joined. */
const SPACED_THOUSANDS = /(?<![\d.,]|\d )[1-9]\d{0,2}(?: 0\d\d)+(?!\d| \d{3}\b)/g;
const OTHER_CURRENCY =
  /(?!\$)\p{Sc}|(?<=[\d千万萬億亿천만억][kmb]? ?)(?:[円元块원]|日元|欧元|人民币|ユーロ|ウォン|유로|(?:euros?|yen|yuan|won|rmb)\b)/iu;

/** Splits text into numbers and words. Only spaces and the punctuation between them are left out. */
export function tokenize(text: string): Token[] {
  let rest = normalize(text)
    .replace(LABEL_ON_NUMBER, '$1$2 ')
    .replace(SPACED_THOUSANDS, (digits) => digits.replaceAll(' ', ''));
  const currency = rest.match(OTHER_CURRENCY);
  if (currency) throw new Problem('input.otherCurrency', { text: currency[0] });
  // In `5 x 100` either number could be the leverage.
  const product = rest.match(/[\d.,]*\d x \d+/i);
  if (product) throw new Problem('input.expected.times', { text: product[0] });

  const tokens: Token[] = [];
  if (!rest.startsWith(',')) rest = rest.replace(SEPARATORS, '');
  while (rest) {
    const token = readNumber(rest) ?? readWord(rest);
    tokens.push(token);
    rest = rest.slice(token.text.length).replace(SEPARATORS, '');
  }
  return tokens;
}

function readNumber(text: string): NumberToken | undefined {
  const match = NUMBER.exec(text);
  if (!match?.groups) return undefined;
  const { sign, lateSign, dollar, by, numeral = '', usd, percent, times } = match.groups;
  const after = text.slice(match[0].length);
  if (/^e[-+]?\d/i.test(after) && !/[^\d.,]/.test(numeral)) {
    throw new Problem('input.exponent', { text: firstWord(text) });
  }
  if (NAME_WITH_DIGITS.test(text) && /^\d+$/.test(numeral) && !(usd ?? percent ?? times)) return undefined;

  const marks = { usd: dollar ?? usd, percent, times: by ?? times };
  const [unit = 'bare', second] = (['usd', 'percent', 'times'] as const).filter((name) => marks[name]);
  // Neither `100$btc` nor `5x10` says which side its mark belongs to.
  const runsOn = unit === 'bare' ? /^(?:[$.x]?\d|\$)/i : /^\.\d/;
  if (second || runsOn.test(after)) throw new Problem('input.badNumber', { text: firstWord(text) });

  const size = readNumeral(numeral).times(percent ? '0.01' : 1);
  const negative = sign === '-' || lateSign === '-';
  return { type: 'number', text: match[0], value: decimal(negative ? size.neg() : size), unit };
}

function readWord(text: string): WordToken {
  const word = WORD.exec(text)?.[0];
  if (!word) throw new Problem('input.unreadable', { text: firstWord(text) });
  return { type: 'word', text: word, word: word.toLowerCase() };
}

const firstWord = (text: string): string => text.replace(/ .*/, '');

export const wordOf = (token: Token | undefined): string => (token?.type === 'word' ? token.word : '');

/** Whether `word` would be read as the unit of a number before it. */
export const isUnit = (word: string): boolean =>
  NUMBER.exec(`1 ${word}`)?.[0] !== '1' || OTHER_CURRENCY.test(`1 ${word}`);
