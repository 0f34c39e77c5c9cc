import { startFakeSodex } from '../../fakes/sodex/index.ts';
import { conformance } from './suite.ts';

conformance({
  id: 'sodex',
  start: startFakeSodex,
  actions: ['order', 'trigger', 'cancel', 'leverage'],
  spot: 'BTC/USDC',
  revokes: 'page',
  provesAbsenceAfter: 106,
});
