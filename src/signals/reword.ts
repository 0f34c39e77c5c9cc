import * as z from 'zod';
import type { LlmConfig } from '../config/config.ts';
import { type Memo, memo } from '../lib/memo.ts';
import type { Language } from '../lib/strings.ts';
import { HOUR, SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { parseAnswer } from '../venues/answer.ts';
import { transmit } from '../venues/transmit.ts';

const TIMEOUT = 5 * SECOND;
const LONGEST = 400;

/** A date, a number with its sign and unit, or a number in words. */
const NUMBER = new RegExp(
  [
    /\d{4}-\d\d-\d\d/,
    /[+-]?\$?[+-]?\p{Nd}+(?:[.,]\p{Nd}+)*(?: ?(?:[%kmbtx](?![a-z])|btc|[百千万萬亿億兆倍]|[천만억조배]))?/u,
    /\b(?:two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\w+teen|(?:twen|thir|for|fif|six|seven|eigh|nine)ty)\b/,
    /\b(?:hundred|thousand|million|billion|trillion|percent|half|twice|doubl|tripl)/,
    /[二两三四五六七八九十百千万萬亿億]|[일이삼사오육칠팔구십백천][십백천억]|[두세네] ?배/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gu',
);
const LINK_OR_COMMAND = /[a-z]\.[a-z]{2}|[@/]\w/i;

const Completion = z.object({ choices: z.array(z.object({ message: z.object({ content: z.string() }) })) });

const numbersIn = (text: string): string[] =>
  text.normalize('NFKC').toLowerCase().replaceAll('−', '-').match(NUMBER) ?? [];

/** Whether `text` is short, leads nowhere, and has no number that `plain` lacks. */
function keepsToFacts(text: string, plain: string): boolean {
  const known = new Set(numbersIn(plain));
  return text.length <= LONGEST && !LINK_OR_COMMAND.test(text) && numbersIn(text).every((number) => known.has(number));
}

/** A failure is remembered too, so an endpoint that is down is not asked again and again. */
const answers = new WeakMap<LlmConfig, Memo<string | undefined>>();

/** The explanation in a model's words, if one is configured, answers in time and keeps to the facts. */
export async function reword(
  { config: { llm }, clock, log }: Services,
  plain: string,
  language: Language,
): Promise<string | undefined> {
  if (!llm) return undefined;
  const remembered = answers.get(llm) ?? memo<string | undefined>(clock, HOUR);
  answers.set(llm, remembered);
  return remembered(plain, async () => {
    try {
      const text = await ask(llm, plain, language);
      if (keepsToFacts(text, plain)) return text || undefined;
      log.warn('a reworded explanation strayed from the data, and was dropped');
    } catch (error) {
      log.warn({ err: error }, 'LLM_API_URL gave no explanation');
    }
    return undefined;
  });
}

async function ask({ apiUrl, apiKey, model }: LlmConfig, plain: string, language: Language): Promise<string> {
  const instructions =
    `Reword this market note as two or three plain sentences, under ${LONGEST} characters, in its own language (${language}). ` +
    'Copy each number and date exactly, with its sign and unit. Keep every warning. Add no fact, advice or forecast.';
  const messages = [
    { role: 'system', content: instructions },
    { role: 'user', content: plain },
  ];
  const response = await transmit(
    {
      url: `${apiUrl}/chat/completions`,
      headers: apiKey ? { authorization: `Bearer ${apiKey}` } : {},
      body: JSON.stringify({ model, messages }),
      weight: 1,
    },
    TIMEOUT,
  );
  return parseAnswer(response, Completion).choices[0]?.message.content.trim() ?? '';
}
