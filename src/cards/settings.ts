import type { NoticeMode, Settings } from '../users/settings.ts';
import type { Button, Card, Row } from './card.ts';
import { exact, percent } from './format.ts';
import type { Translate } from './i18n.ts';
import { inRows } from './pages.ts';

export type SettingName = 'slippage' | 'presets' | keyof Settings['notices'];

export const NOTICE_MODES: NoticeMode[] = ['on', 'silent', 'off'];

const button = (label: string, text: string): Button => ({ label, run: `/settings ${text}`, replace: true });

export function settingsCard(t: Translate, { slippage, presets, notices }: Settings): Card {
  const values: Record<SettingName, string> = {
    slippage: percent(slippage, 4),
    presets: presets.map((value) => `$${exact(value)}`).join(' · '),
    fills: t(`settings.mode.${notices.fills}`),
    margin: t(`settings.mode.${notices.margin}`),
    liquidation: t(`settings.mode.${notices.liquidation}`),
  };
  const names = Object.keys(values) as SettingName[];
  return {
    title: t('settings.title'),
    rows: names.map((name): Row => [t(`settings.name.${name}`), values[name]]),
    notes: [t('settings.hint')],
    buttons: inRows(
      [...names.map((name) => button(t(`settings.name.${name}`), name)), { label: t('limits.title'), run: '/limits' }],
      2,
    ),
  };
}

export function chooseSettingCard(t: Translate, name: SettingName): Card {
  const typed = {
    slippage: ['0.1%', '0.5%', '1%', '2%', '5%'],
    presets: ['$15 $25 $50', '$25 $100 $500', '$100 $500 $1000'],
  };
  const isNotice = name !== 'slippage' && name !== 'presets';
  const choices = isNotice
    ? NOTICE_MODES.map((mode) => button(t(`settings.mode.${mode}`), `${name} ${mode}`))
    : typed[name].map((value) => button(value, `${name} ${value}`));
  return {
    title: t(`settings.name.${name}`),
    notes: [t(`settings.about.${isNotice ? 'notices' : name}`)],
    buttons: inRows([...choices, button(t('limits.button.back'), '')]),
  };
}
