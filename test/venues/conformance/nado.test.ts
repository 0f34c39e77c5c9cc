import { TESTNET as chainId, startFakeNado } from '../../fakes/nado/index.ts';
import { conformance } from './suite.ts';

conformance({
  id: 'nado',
  start: startFakeNado,
  actions: ['order', 'trigger', 'cancel'],
  link: (world, person, wallet) => world.connect(person, 'nado', wallet, { chainId }),
  revokes: 'page',
  chainId,
  provesAbsenceAfter: 76,
});
