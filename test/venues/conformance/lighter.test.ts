import { startFakeLighter } from '../../fakes/lighter/index.ts';
import { conformance } from './suite.ts';

conformance({
  id: 'lighter',
  start: startFakeLighter,
  actions: ['order', 'trigger', 'cancel', 'leverage'],
  revokes: 'page',
  provesAbsenceAfter: 660,
});
