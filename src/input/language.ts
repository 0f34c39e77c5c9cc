import { Problem } from '../lib/problem.ts';
import { LANGUAGES, type Language } from '../lib/strings.ts';
import { fold } from './normalize.ts';

const NAMES: Record<Language, string[]> = {
  en: ['english', '英语', '英文', '英語', '영어'],
  zh: ['cn', 'chinese', '中文', '简体中文', '汉语', '中国語', '중국어'],
  ja: ['jp', 'japanese', '日本語', '日语', '일본어'],
  ko: ['kr', 'korean', '한국어', '韩语', '韓国語'],
};

/** From a code such as `zh-CN`, or the language's name in any of the four. */
export function findLanguage(text: string): Language {
  const typed = fold(text)
    .trim()
    .toLowerCase()
    .replace(/[-_][a-z]+$/, '');
  const language = LANGUAGES.find((each) => each === typed || NAMES[each].includes(typed));
  if (!language) throw new Problem('chat.lang.unknown', { typed: text, languages: LANGUAGES.join(', ') });
  return language;
}
