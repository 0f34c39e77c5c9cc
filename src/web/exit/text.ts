import enExit from '../../../locales/en/exit.json';
import { script as en } from '../../../locales/en/link.json';
import jaExit from '../../../locales/ja/exit.json';
import { script as ja } from '../../../locales/ja/link.json';
import koExit from '../../../locales/ko/exit.json';
import { script as ko } from '../../../locales/ko/link.json';
import zhExit from '../../../locales/zh/exit.json';
import { script as zh } from '../../../locales/zh/link.json';
import { type Setup, WALLET_NAME } from '../link/protocol.ts';

/** One file serves every language, with no server to choose among them. */
const ALL = { en: [enExit, en], zh: [zhExit, zh], ja: [jaExit, ja], ko: [koExit, ko] } as const;

const wanted = navigator.language.slice(0, 2);
export const language = wanted in ALL ? (wanted as keyof typeof ALL) : 'en';
export const text = ALL[language][0];

export function phrasesOn(chainId: number): Setup['phrases'] {
  const phrases = ALL[language][1];
  return {
    ...phrases,
    signWith: phrases.signWith.replace('{{wallet}}', WALLET_NAME),
    switchChain: phrases.switchChain.replace('{{chain}}', `${chainId}`),
  };
}
