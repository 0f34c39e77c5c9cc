import Big from 'big.js';
import type { LimitName } from '../../cards/limits.ts';
import { type Token, tokenize, wordOf } from '../../input/tokens.ts';
import { parseLeverage, parsePercent, parseUsd } from '../../input/values.ts';
import { DRAWDOWN } from '../../keys/form.ts';
import type { Decimal } from '../../lib/decimal.ts';
import { Problem } from '../../lib/problem.ts';
import type { Change } from '../../trading/raises.ts';

export interface LimitsInput {
  changes: Change[];
  /** A limit that was named with no value. */
  ask?: LimitName;
  cancel?: boolean;
  venue?: string;
}

type Values = Partial<Record<Change['name'], Decimal | null>>;

const PRESETS: [RegExp, Values][] = [
  [/^(chill|稳健|控えめ|안정)$/, { order: '500', day: '2500', leverage: '3', drawdown: '0.05' }],
  [/^(balanced|均衡|バランス|균형)$/, { order: '2000', day: '10000', leverage: '10', drawdown: '0.1' }],
  [/^(send[-_]?it|激进|全力|공격)$/, { order: '5000', day: '25000', leverage: '20', drawdown: '0.2' }],
];
const NAMES: [RegExp, LimitName][] = [
  [/^((per-)?(order|trade)s?|单笔|注文|주문당?)$/, 'order'],
  [/^((per-)?day|daily|每日|日次|일일)$/, 'day'],
  [/^(leverage|lev|杠杆|レバレッジ|레버리지)$/, 'leverage'],
  [/^(drawdown|dd|guard|回撤|ドローダウン|낙폭)$/, 'drawdown'],
];
const FILLER = /^(per|an?|each|max|limit|set|to|and|of|my|the|preset|peak|please)$/;
const OFF = /^(off|none|关闭|オフ|끄기)$/;

const lookUp = <T>(table: [RegExp, T][], token: Token | undefined): T | undefined =>
  table.find(([pattern]) => pattern.test(wordOf(token)))?.[1];

/** Reads `order $1000`, `$1000 per order`, `5x`, `10%` and presets, in any order. A value overrides a preset's. */
export function parseLimits(text: string): LimitsInput {
  const rest = tokenize(text.replace(/\bsend\s+it\b/i, 'sendit')).filter((token) => !FILLER.test(wordOf(token)));
  const input: Omit<LimitsInput, 'changes'> = {};
  const values: Values = {};
  let preset: Values | undefined;

  for (let token = rest.shift(); token; token = rest.shift()) {
    const word = wordOf(token);
    const name = lookUp(NAMES, token);
    if (word === 'on' && !input.venue && rest[0]) input.venue = rest.shift()?.text;
    else if (word === 'cancel') input.cancel = true;
    else if (word === 'reset') values.peak = null;
    else if (!preset && lookUp(PRESETS, token)) preset = lookUp(PRESETS, token);
    else if (name && !isValue(rest[0])) input.ask = name;
    else {
      const [limit, value] = name ? [name, rest.shift() ?? token] : [takeName(token, rest), token];
      if (limit in values) throw new Problem('limits.problem.twice', { text: value.text });
      values[limit] = readValue(limit, value);
    }
  }

  const changes = Object.entries({ ...preset, ...values }).map(([name, value]) => ({ name, value }) as Change);
  // `drawdown reset` names the guard only to say what is reset.
  if (input.ask === 'drawdown' && 'peak' in values) input.ask = undefined;
  if (input.ask && changes.length > 0) throw new Problem('limits.problem.noValue', { text: input.ask });
  return { ...input, changes };
}

const isValue = (token: Token | undefined): boolean => token?.type === 'number' || OFF.test(wordOf(token));

/** The limit that a value with no name before it is for: by its unit, or by the name after it. */
function takeName(value: Token, rest: Token[]): LimitName {
  const unit = value.type === 'number' ? value.unit : undefined;
  const implied = unit === 'times' ? 'leverage' : unit === 'percent' ? 'drawdown' : undefined;
  const following = unit && lookUp(NAMES, rest[0]);
  const name = implied ?? following;
  if (!name) throw new Problem('limits.problem.unclear', { text: value.text });
  if (name === following) rest.shift();
  return name;
}

function readValue(name: LimitName, { text }: Token): Decimal | null {
  if (name === 'order' || name === 'day') return parseUsd(text);
  if (name === 'leverage') return String(parseLeverage(text));
  if (OFF.test(text.toLowerCase())) return null;
  const share = parsePercent(text);
  if (Big(share).lt(DRAWDOWN.least) || Big(share).gt(DRAWDOWN.most)) {
    throw new Problem('limits.problem.drawdown', { text, ...DRAWDOWN });
  }
  return share;
}
