import type { Venues } from '../venues/venues.ts';
import type { Translate } from './i18n.ts';

/** What cards are drawn with. */
export interface View {
  t: Translate;
  venues: Venues;
}

/** The venue's name, with PAPER or TESTNET where the money is not real. `kind` goes right after the name. */
export function venueLabel(t: Translate, venues: Venues, id: string, kind?: string): string {
  const mode = venues.mode(id);
  if (mode === 'paper' || mode === 'simulated') return [kind, t(`chat.mode.${mode}`)].filter(Boolean).join(' · ');
  const name = kind ? `${venues.name(id)} ${kind}` : venues.name(id);
  return mode === 'testnet' ? `${name} · ${t('chat.mode.testnet')}` : name;
}
