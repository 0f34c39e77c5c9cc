import { Problem } from '../lib/problem.ts';
import { normalize } from './normalize.ts';

/** Cities and countries that have no zone named after them, or have one under an older name. */
const PLACES: Record<string, string[]> = {
  UTC: ['utc', 'gmt', 'z'],
  'Asia/Shanghai': ['beijing', 'shenzhen', 'china', '北京', '上海', '深圳', '中国', '베이징'],
  'Asia/Hong_Kong': ['香港', '홍콩'],
  'Asia/Taipei': ['台北'],
  'Asia/Singapore': ['新加坡', 'シンガポール', '싱가포르'],
  'Asia/Tokyo': ['jst', 'osaka', '東京', '东京', '大阪', '日本', '도쿄'],
  'Asia/Seoul': ['kst', 'korea', '서울', '한국', '首尔', 'ソウル'],
  'Asia/Kolkata': ['kolkata', 'delhi', 'newdelhi', 'mumbai', 'india'],
  'Asia/Kathmandu': ['kathmandu'],
  'Asia/Yangon': ['yangon'],
  'Asia/Ho_Chi_Minh': ['hochiminh', 'hochiminhcity', 'hanoi'],
  'Europe/Kyiv': ['kyiv'],
  'Europe/London': ['伦敦', 'ロンドン', '런던'],
  'America/New_York': ['nyc', 'miami', 'boston', '纽约', 'ニューヨーク', '뉴욕'],
  'America/Los_Angeles': ['sanfrancisco', 'seattle'],
};

/** Node 20 takes no `+05:30` as a zone, so an offset of part of an hour needs a place that keeps it all year. */
const PART_HOURS: Record<string, string> = {
  '-9:30': 'Pacific/Marquesas',
  '+3:30': 'Asia/Tehran',
  '+4:30': 'Asia/Kabul',
  '+5:30': 'Asia/Kolkata',
  '+5:45': 'Asia/Kathmandu',
  '+6:30': 'Asia/Yangon',
  '+8:45': 'Australia/Eucla',
  '+9:30': 'Australia/Darwin',
};

const OFFSET = /^(?:utc|gmt)? ?([+-]) ?(\d{1,2}?)(?::?(\d\d))?$/i;

const bare = (name: string): string =>
  name
    .normalize('NFD')
    .replace(/[\u0300-\u036f _-]/g, '')
    .toLowerCase();

/** A zone that `Intl` accepts, from `asia/tokyo`, `New York`, `UTC+9` or `+05:30`. */
export function parseTimeZone(text: string): string {
  const typed = normalize(text);
  const [, sign, hours, minutes = '00'] = OFFSET.exec(typed) ?? [];
  const zone = sign ? atOffset(sign, Number(hours), minutes) : named(typed);
  if (!zone) throw new Problem('groups.zone.unknown', { text: typed });
  return zone;
}

/** How to show a zone: `Etc/GMT-9` is nine hours ahead of UTC, and would be read as behind it. */
export const zoneName = (zone: string): string =>
  zone.replace(/^Etc\/GMT([+-])/, (_, sign) => `UTC${sign === '-' ? '+' : '-'}`);

function atOffset(sign: string, hours: number, minutes: string): string | undefined {
  if (minutes !== '00') return PART_HOURS[`${sign}${hours}:${minutes}`];
  return hours === 0 ? 'UTC' : accepted(`Etc/GMT${sign === '+' ? '-' : '+'}${hours}`);
}

function named(typed: string): string | undefined {
  const wanted = bare(typed);
  const isWanted = (name: string): boolean => bare(name) === wanted;
  const known =
    Object.entries(PLACES).find(([zone, names]) => [zone, ...names].some(isWanted))?.[0] ??
    Intl.supportedValuesOf('timeZone').find((zone) => [zone, ...zone.split('/').slice(-1)].some(isWanted));
  // Intl also takes abbreviations, and guesses: to it BST is Bangladesh, and EST has no summer time.
  const isAbbreviation = /^[a-z]{2,4}$/.test(wanted);
  return known ?? (isAbbreviation ? undefined : accepted(typed.replaceAll(' ', '_')));
}

function accepted(timeZone: string): string | undefined {
  try {
    return new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}
