import { lazy } from '../lib/lazy.ts';
import { fold } from './normalize.ts';

/** `certain` is worth deleting a message for. `possible` is worth only a warning. */
export type Suspicion = 'certain' | 'possible';

const PHRASE_WORDS = 12;

const KEY_CONTEXT = /priv(?:ate)?key|secret|(?<![a-z])(?:key|pk)(?![a-z])|私钥|密钥|秘密鍵|개인 ?키|비밀 ?키/i;
const HASH_CONTEXT =
  /\b(?:tx|txid|txn|hash|transaction|signature|sig)\b|哈希|交易|ハッシュ|トランザクション|해시|트랜잭션/i;
const EXPLORER_LINK = /\/(?:tx|txs|transactions?|block|address|account|contract|logs)\/[a-z\d]+/gi;

/** 32 bytes, less the leading zeros that a Stark key may drop, or Lighter's 40. */
const HEX_KEY = /(?<![a-z\d])(0x)?([a-f\d]{62,64}|[a-f\d]{80})(?![a-z\d])/gi;
/** A Solana key is 64 bytes, and so is a Solana transaction's signature. */
const BASE58_KEY = /(?<![a-zA-Z\d])[1-9A-HJ-NP-Za-km-z]{86,88}(?![a-zA-Z\d])/;
const KEY_FILE = /\[ ?(?:\d{1,3} ?, ?){63}\d{1,3} ?\]/;

const wordlists = lazy(async () => {
  const { english, japanese, korean, simplifiedChinese, traditionalChinese, spanish, french, italian, portuguese } =
    await import('viem/accounts');
  const lists = [
    english,
    japanese,
    korean,
    simplifiedChinese,
    traditionalChinese,
    spanish,
    french,
    italian,
    portuguese,
  ];
  return lists.map((list) => new Set(list.map((word) => word.normalize('NFKC'))));
});

/** Whether a message seems to hold a private key or a recovery phrase. */
export async function detectSecret(text: string): Promise<Suspicion | undefined> {
  const visible = fold(text).replace(EXPLORER_LINK, '');
  const signs = [...keySigns(visible), await phraseSign(visible)];
  return signs.includes('certain') ? 'certain' : signs.find(Boolean);
}

function keySigns(text: string): Suspicion[] {
  const calledKey = KEY_CONTEXT.test(text);
  const calledHash = HASH_CONTEXT.test(text);
  const signs = [...text.matchAll(HEX_KEY)].map(([, prefix, digits = '']): Suspicion => {
    // Lighter's transaction hashes are as long as its keys, and have no prefix.
    const unlikeHash = digits.length === 80 ? Boolean(prefix) : !prefix;
    return calledKey || (unlikeHash && !calledHash) ? 'certain' : 'possible';
  });
  if (BASE58_KEY.test(text)) signs.push(calledKey ? 'certain' : 'possible');
  if (KEY_FILE.test(text)) signs.push('certain');
  return signs;
}

/** Keeps the wordlists unloaded for prose, which seldom runs long without a very short word. */
function hasPhraseShape(words: string[]): boolean {
  const fits = words.map((word) => (/^(?:\p{sc=Latin}{3,9}|\P{sc=Latin}{1,9})$/u.test(word) ? 'y' : 'n'));
  return fits.join('').includes('y'.repeat(PHRASE_WORDS));
}

/** The checksum is not tested: a phrase with a slip in it is just as exposed. */
async function phraseSign(text: string): Promise<Suspicion | undefined> {
  const words = text.toLowerCase().match(/\p{L}+/gu) ?? [];
  if (!hasPhraseShape(words)) return undefined;

  let sign: Suspicion | undefined;
  for (const list of await wordlists()) {
    for (let start = 0; start + PHRASE_WORDS <= words.length; start++) {
      const known = words.slice(start, start + PHRASE_WORDS).filter((word) => list.has(word));
      // One word said over and over is not a phrase.
      if (known.length < PHRASE_WORDS - 1 || new Set(known).size < PHRASE_WORDS / 2) continue;
      if (known.length === PHRASE_WORDS) return 'certain';
      sign = 'possible';
    }
  }
  return sign;
}
