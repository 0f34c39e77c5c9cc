import { type Token, wordOf } from './tokens.ts';

/** A hyphen or an underscore in place of a space is the same phrase. */
const PHRASES = {
  limit: 'at,@,limit,at limit,price,max price,限价,价格,指値,価格,지정가,가격',
  tp: 'tp,take profit,takeprofit,target,止盈,利確,익절',
  sl: 'sl,stop,stop loss,stoploss,止损,損切り,損切,손절',
  leverage: 'leverage,lev,max leverage,杠杆,レバレッジ,レバ,레버리지',
  slippage: 'slippage,slip,max slippage,滑点,スリッページ,슬리피지',
  venue: 'on,via',
  best: 'best,best price,at best',
  atMarket: 'market,mkt,at market,@ market,market price,at market price,市价,成行,시장가',
  spot: 'spot,on spot,现货,現物,현물',
  perp: 'perp,perps,perpetual,on perp,on perps,永续,合约,無期限,무기한,선물',
  ioc: 'ioc',
  fok: 'fok,fill or kill',
  postOnly: 'post only,postonly,alo',
  reduceOnly: 'reduce only,reduceonly,只减仓',
  all: 'all,max,everything,全部,すべて,全て,전부,전량',
  half: 'half,一半,半分,절반',
  // None of these can change a side, a size or a price.
  filler:
    'of,worth,for,with,and,my,order,please,pls,请,的,用,个,枚,价值,を,の,で,分,個,ください,お願いします,을,를,개,어치,로,으로,주세요',
};

export type Keyword = keyof typeof PHRASES;

const KEYWORDS = new Map(
  (Object.keys(PHRASES) as Keyword[]).flatMap((keyword) =>
    PHRASES[keyword].split(',').map((phrase) => [phrase, keyword] as const),
  ),
);

/** The longest phrase of the order grammar that `tokens` starts with, and how many tokens it spans. */
export function keywordAt(tokens: Token[]): { keyword: Keyword; length: number } | undefined {
  for (let length = Math.min(3, tokens.length); length > 0; length--) {
    const keyword = KEYWORDS.get(tokens.slice(0, length).map(wordOf).join(' ').replace(/[-_]/g, ' '));
    if (keyword) return { keyword, length };
  }
  return undefined;
}
