import { startFakeGrvt } from '../../fakes/grvt/index.ts';
import { register, subAccountOf } from '../grvt/register.ts';
import { conformance } from './suite.ts';

conformance({
  id: 'grvt',
  start: startFakeGrvt,
  actions: ['order', 'trigger', 'cancel', 'leverage'],
  link: register,
  ownerOf: subAccountOf,
  revokes: 'site',
  provesAbsenceAfter: 61,
});
