import Big from 'big.js';
import { chooseSettingCard, NOTICE_MODES, type SettingName, settingsCard } from '../../cards/settings.ts';
import { type Token, tokenize, wordOf } from '../../input/tokens.ts';
import { parsePercent, parseUsd } from '../../input/values.ts';
import { Problem } from '../../lib/problem.ts';
import { MAX_THROUGH } from '../../trading/pricing.ts';
import { changeSettings, type SettingsChange, settingsOf } from '../../users/settings.ts';
import { defineCommand } from '../command.ts';

const MOST_PRESETS = 6;

const NAMES: [RegExp, SettingName | 'notices'][] = [
  [/^(slippage|slip|滑点|スリッページ|슬리피지)$/, 'slippage'],
  [/^(presets?|amounts?)$/, 'presets'],
  [/^fills?$/, 'fills'],
  [/^margin$/, 'margin'],
  [/^liquidations?$/, 'liquidation'],
  [/^(notices?|notifications?)$/, 'notices'],
];

const nameOf = (token: Token | undefined): SettingName | 'notices' | undefined =>
  NAMES.find(([pattern]) => pattern.test(wordOf(token)))?.[1];

export const settings = defineCommand({
  name: 'settings',
  description: 'settings.command.settings',
  examples: ['/settings', '/settings slippage 1%', '/settings presets $25 $100 $500', '/settings fills silent'],
  access: 'trader',
  audience: 'owner',
  options: (['slippage', 'presets', 'fills', 'margin', 'liquidation'] as const).map((name) => ({
    name,
    description: `settings.option.${name}`,
    keyword: name,
  })),
  parse: parseSettings,
  async run({ db, t, user }, { change, ask }) {
    if (ask) return chooseSettingCard(t, ask);
    return settingsCard(t, change ? await changeSettings(db, user.id, change) : settingsOf(user));
  },
});

/** Each name takes the values up to the next name. A name on its own asks with buttons. */
function parseSettings(text: string): { change?: SettingsChange; ask?: SettingName } {
  // In a list of amounts, `25,100` could be one number or two.
  const joined = /\d,\d{3},\d{3}|\d{2},\d{3}\b/.exec(text.normalize('NFKC'));
  if (joined) throw new Problem('settings.problem.commas', { text: joined[0] });

  const rest = tokenize(text).filter((token) => !/^(set|to|and|my|please)$/.test(wordOf(token)));
  let change: SettingsChange | undefined;
  for (let label = rest.shift(); label; label = rest.shift()) {
    const name = nameOf(label);
    if (!name) throw new Problem('settings.problem.unknown', { text: label.text });
    const next = rest.findIndex(nameOf);
    const values = rest.splice(0, next < 0 ? rest.length : next).map((token) => token.text);
    if (values.length === 0) {
      if (name === 'notices') continue;
      if (!change && rest.length === 0) return { ask: name };
      throw new Problem('settings.problem.noValue', { text: label.text });
    }
    const part = readSetting(name, values);
    change = { ...change, ...part, ...(part.notices && { notices: { ...change?.notices, ...part.notices } }) };
  }
  return { change };
}

function readSetting(name: SettingName | 'notices', values: string[]): SettingsChange {
  const text = values.join(' ');
  if (name === 'slippage') {
    const slippage = parsePercent(text);
    if (Big(slippage).gt(MAX_THROUGH)) throw new Problem('trade.problem.slippage', { most: MAX_THROUGH });
    return { slippage };
  }
  if (name === 'presets') {
    const presets = [...new Set(values.map(parseUsd))].sort((a, b) => Big(a).cmp(b));
    if (presets.length > MOST_PRESETS) throw new Problem('settings.problem.tooMany', { most: MOST_PRESETS });
    return { presets };
  }
  const mode = NOTICE_MODES.find((each) => each === text.toLowerCase());
  if (!mode) throw new Problem('settings.problem.mode', { text });
  return { notices: name === 'notices' ? { fills: mode, margin: mode, liquidation: mode } : { [name]: mode } };
}
