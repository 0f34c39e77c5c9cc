import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { createInstance } from 'i18next';
import { packagePath } from '../lib/package-path.ts';
import { LANGUAGES, type Language, type StringKey, type StringValues } from '../lib/strings.ts';
import { date, exact, percent, price, usd } from './format.ts';

/** A string may format a value: `{{limit, usd}}`, or `exact`, `price`, `percent`, `date`. */
export type Translate = (key: StringKey, values?: StringValues) => string;

const translators = new Map<Language, Translate>();

export function translator(language: Language): Translate {
  const known = translators.get(language) ?? load(language);
  translators.set(language, known);
  return known;
}

/** The language for a client's tag such as `zh-hans` or `en-US`. */
export const languageOf = (tag: string | undefined): Language =>
  LANGUAGES.find((language) => language === tag?.trim().toLowerCase().split(/[-_]/)[0]) ?? 'en';

function load(language: Language): Translate {
  const translation = Object.fromEntries(
    readdirSync(packagePath('locales', language)).map((file) => [
      basename(file, '.json'),
      JSON.parse(readFileSync(packagePath('locales', language, file), 'utf8')),
    ]),
  );
  const i18n = createInstance();
  i18n.init({
    lng: language,
    resources: { [language]: { translation } },
    initAsync: false,
    interpolation: { escapeValue: false },
  });
  for (const [name, format] of Object.entries({ usd, exact, price, percent, date })) {
    i18n.services.formatter?.add(name, (value) => format(value));
  }
  // Under `replace`, a value's name cannot be taken for one of i18next's options.
  return (key, values) => i18n.t(key, { replace: values ?? {} });
}
