import { accountOf, startFakeParadex } from '../../fakes/paradex/index.ts';
import { linkParadex } from '../paradex/link.ts';
import { conformance } from './suite.ts';

conformance({
  id: 'paradex',
  start: startFakeParadex,
  actions: ['order', 'trigger', 'cancel', 'leverage'],
  link: linkParadex,
  ownerOf: accountOf,
  revokes: 'site',
  provesAbsenceAfter: 131,
});
