import { Problem } from '../lib/problem.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../lib/time.ts';
import { normalize } from './normalize.ts';
import { readNumeral } from './numeral.ts';
import type { Token } from './tokens.ts';

const MAX_DAYS = 3650;

/** Months are left out, as they differ in length. So is 時, which names a time of day. */
const UNITS: [RegExp, number][] = [
  [/^(s|secs?|seconds?|秒[钟間]?|초)$/, SECOND],
  [/^(m|mins?|minutes?|分[钟鐘間]?|분)$/, MINUTE],
  [/^(h|hrs?|hours?|个?小时|小時|時間|시간)$/, HOUR],
  [/^(d|days?|天|日間?|일)$/, DAY],
  [/^(w|wks?|weeks?|周|个?星期|週間?|주일?)$/, 7 * DAY],
];

const PERIODS: [RegExp, number][] = [
  [/^(hourly|every hour|每小时|毎時間?|매시간?)$/, HOUR],
  [/^(daily|every day|每天|每日|毎日|매일)$/, DAY],
  [/^(weekly|every week|每周|毎週|매주)$/, 7 * DAY],
];

const lookUp = (table: [RegExp, number][], text: string): number | undefined =>
  table.find(([pattern]) => pattern.test(text))?.[1];

/** Milliseconds, from `15m`, `4 hours`, `1h30m` or `daily`. */
export function parseDuration(text: string): number {
  const duration = readDuration(normalize(text));
  if (!duration) throw new Problem('input.badDuration', { text: text.trim() });
  return duration;
}

/** Removes a duration from the front of `tokens`, if one is there. Here `15m` is minutes, not millions. */
export function takeDuration(tokens: Token[]): number | undefined {
  for (let count = tokens.length; count > 0; count--) {
    const texts = tokens.slice(0, count).map((token) => token.text);
    const duration = readDuration(texts.join(' '));
    if (duration) {
      tokens.splice(0, count);
      return duration;
    }
  }
  return undefined;
}

function readDuration(text: string): number | undefined {
  // Charts write a month as 1M.
  if (/^1M$/.test(text)) return undefined;
  const period = lookUp(PERIODS, text.toLowerCase());
  if (period) return period;

  const body = text.toLowerCase().replace(/^(every|每|毎|매) ?| ?(ごと|毎|마다)$/g, '');
  let total = 0;
  let previous = Number.POSITIVE_INFINITY;
  for (const part of body.split(/(?<=\p{L}) ?(?=\d)/u)) {
    const [, digits = '', name = ''] = /^(\d+(?:[.,]\d+)?) ?(\p{L}+)$/u.exec(part) ?? [];
    const unit = lookUp(UNITS, name);
    if (!unit || unit >= previous) return undefined;
    total += readNumeral(digits).times(unit).round().toNumber();
    previous = unit;
  }
  if (total > MAX_DAYS * DAY) throw new Problem('input.longDuration', { text, limit: MAX_DAYS });
  return total;
}

const MORNING = /^(?:上午|早上|午前|오전) ?| ?a\.?m\.?$/;
const AFTERNOON = /^(?:下午|午後|오후) ?| ?p\.?m\.?$/;
const CLOCK = /^(\d{1,2})(?:[:.](\d\d)| ?[点點時시](?: ?(\d{1,2}) ?[分분]?| ?([半반]))?)?$/;

/** Minutes after midnight, from `8`, `20:30`, `8pm` or `午後8時半`. */
export function parseTimeOfDay(text: string): number {
  const typed = normalize(text).toLowerCase();
  const half = [MORNING, AFTERNOON].find((pattern) => pattern.test(typed));
  const match = CLOCK.exec(half ? typed.replace(half, '') : typed);
  const hour = Number(match?.[1]);
  const minute = match?.[4] ? 30 : Number(match?.[2] ?? match?.[3] ?? 0);
  if (!match || hour > (half ? 12 : 23) || minute > 59) throw new Problem('input.badTime', { text: text.trim() });
  return (half ? (hour % 12) + (half === AFTERNOON ? 12 : 0) : hour) * 60 + minute;
}
