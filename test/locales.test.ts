import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { LANGUAGES } from '../src/lib/strings.ts';

const flatten = (value, path: string): [string, string][] =>
  typeof value === 'string'
    ? [[path, value]]
    : Object.entries(value).flatMap(([key, inner]) => flatten(inner, `${path}.${key}`));

const stringsOf = (language: string) =>
  new Map(
    readdirSync(`locales/${language}`).flatMap((file) =>
      flatten(JSON.parse(readFileSync(`locales/${language}/${file}`, 'utf8')), file.replace('.json', '')),
    ),
  );

const placeholders = (text = '') => [...new Set(text.match(/{{.*?}}/g))].sort();
const english = stringsOf('en');

describe.each(LANGUAGES.filter((language) => language !== 'en'))('%s', (language) => {
  const translated = stringsOf(language);

  it('has the same strings as English', () => {
    expect([...translated.keys()].sort()).toEqual([...english.keys()].sort());
  });

  it('has the same placeholders, with the same formats, in each', () => {
    const differing = [...english].filter(
      ([key, text]) => `${placeholders(text)}` !== `${placeholders(translated.get(key))}`,
    );
    expect(differing).toEqual([]);
  });

  it('leaves no sentence in English', () => {
    const sentences = [...english].filter(([, text]) => /([a-z]+ ){4}/.test(text));
    expect(sentences.filter(([key, text]) => translated.get(key) === text)).toEqual([]);
  });
});
