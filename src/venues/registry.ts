import { aster } from './aster/entry.ts';
import { derive } from './derive/entry.ts';
import { grvt } from './grvt/entry.ts';
import { hyperliquid } from './hyperliquid/entry.ts';
import { kuru } from './kuru/entry.ts';
import { lighter } from './lighter/entry.ts';
import { lighterV2 } from './lighter-v2/entry.ts';
import { nado } from './nado/entry.ts';
import { paradex } from './paradex/entry.ts';
import { sera } from './sera/entry.ts';
import { seraRouter } from './sera-router/entry.ts';
import { sodex } from './sodex/entry.ts';
import type { VenueEntry } from './venue.ts';

export const PAPER = 'paper';

/** Every live venue, by id. An adapter is loaded when it is first used. */
export const LIVE_VENUES: Record<string, VenueEntry> = {
  hyperliquid,
  sodex,
  derive,
  lighter,
  aster,
  paradex,
  grvt,
  nado,
  kuru,
  sera,
  'sera-router': seraRouter,
  'lighter-v2': lighterV2,
};
