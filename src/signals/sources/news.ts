import { DAY } from '../../lib/time.ts';
import { dateOf } from '../calendar.ts';
import { COIN_NAMES, COINS, type Coin, findCoin } from '../coins.ts';
import { fade, type Opinion, total } from './opinion.ts';

/** All that is kept of an article. Its text is someone else's, and is neither stored nor shown. */
export interface Article {
  time: number;
  coins: Coin[];
  /** From -1 to 1. */
  tone: number;
}

export const NEWS_DAYS = 3;
/** The tones are averaged with this many neutral articles, so that a few say little. */
const DOUBT = 3;

/** Each entry is one word in all its forms, and counts once however often it occurs. */
const wholeWords = (entries: string): RegExp[] =>
  entries
    .trim()
    .split(/\s+/)
    .map((forms) => new RegExp(`\\b(?:${forms})\\b`, 'i'));

const POSITIVE = wholeWords(`
  inflows? rall(y|ies|ied|ying) surg(e|es|ed|ing) soar(s|ed|ing)? gain(s|ed|ing)? ris(e|es|en|ing)|rose jump(s|ed|ing)?
  rebound(s|ed|ing)? recover(y|s|ed|ing)? bullish breakouts? approv(al|als|e|es|ed) adopt(ion|s|ed|ing)?
  accumulat(ion|e|es|ed|ing) upgrad(e|es|ed) partnerships? outperform(s|ed|ing)? optimis(m|tic)
`);
const NEGATIVE = wholeWords(`
  outflows? crash(es|ed|ing)? plung(e|es|ed|ing) slump(s|ed|ing)? loss(es)? fall(s|en|ing)?|fell drop(s|ped|ping)?
  sell-?offs? liquidat(ion|ions|ed) bearish hack(s|ed|er|ers)? reject(ion|s|ed)? ban(s|ned|ning)?
  exploit(s|ed)? lawsuits?|sue[sd] fraud(s|ulent)? outages? bankrupt(cy)?
`);

/** Gives nothing for an article that is about none of the coins, or has no listed word. */
export function readArticle(time: number, html: string, matched: string[]): Article | undefined {
  const text = html.replace(/<[^<>]*>|&#?\w+;/g, ' ');
  // Case matters: a link, a dot and an avalanche are not coins.
  const isNamed = (coin: Coin): boolean => new RegExp(`\\b(${coin}|${COIN_NAMES[coin]})\\b`).test(text);
  const coins = COINS.filter((coin) => (matched.length > 0 ? matched.map(findCoin).includes(coin) : isNamed(coin)));
  const count = (words: RegExp[]): number => words.filter((word) => word.test(text)).length;
  const [positive, negative] = [count(POSITIVE), count(NEGATIVE)];
  if (coins.length === 0 || positive + negative === 0) return undefined;
  return { time, coins, tone: (positive - negative) / (positive + negative) };
}

/** The tone of the coin's recent articles, the newer counting for more. The figure is their number. */
export function newsOpinion(articles: Article[], coin: Coin, now: number): Opinion | undefined {
  const age = (time: number): number => (now - time) / DAY;
  const recent = articles
    .filter(({ coins, time }) => coins.includes(coin) && time <= now && age(time) < NEWS_DAYS)
    .map((article) => ({ ...article, weight: fade(age(article.time), 0, NEWS_DAYS) }));
  if (recent.length === 0) return undefined;
  const newest = Math.max(...recent.map(({ time }) => time));
  const tones = total(recent.map(({ tone, weight }) => tone * weight));
  return {
    z: (2 * tones) / (total(recent.map(({ weight }) => weight)) + DOUBT),
    figure: String(recent.length),
    date: dateOf(newest),
    freshness: fade(age(newest), 1, NEWS_DAYS),
  };
}
