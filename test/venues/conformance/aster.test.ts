import { startFakeAster } from '../../fakes/aster/index.ts';
import { register } from '../aster/register.ts';
import { conformance } from './suite.ts';

conformance({
  id: 'aster',
  start: startFakeAster,
  actions: ['order', 'trigger', 'cancel', 'leverage'],
  link: register,
  revokes: 'site',
  provesAbsenceAfter: 101,
});
