import { DAY, MINUTE } from '../lib/time.ts';

export const MINUTES_A_DAY = DAY / MINUTE;

const formats = new Map<string, Intl.DateTimeFormat>();

/** What a clock in that zone shows, as minutes since its 1970. It jumps when the clock does. */
export function wallMinutes(timeZone: string, time: number): number {
  const format = formats.get(timeZone) ?? new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  formats.set(timeZone, format);
  const [, sign = '+', hours = '0', minutes = '0'] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(time)) ?? [];
  const offset = Number(hours) * 60 + Number(minutes);
  return Math.floor(time / MINUTE) + (sign === '+' ? offset : -offset);
}

export interface QuietHours {
  timeZone: string;
  quietFrom: number | null;
  quietTo: number | null;
}

export function isQuiet({ timeZone, quietFrom, quietTo }: QuietHours, time: number): boolean {
  if (quietFrom === null || quietTo === null) return false;
  const minute = wallMinutes(timeZone, time) % MINUTES_A_DAY;
  return quietFrom < quietTo ? minute >= quietFrom && minute < quietTo : minute >= quietFrom || minute < quietTo;
}
