import { startFakeDerive } from '../../fakes/derive/index.ts';
import { conformance } from './suite.ts';

const chainId = 11_155_111;

conformance({
  id: 'derive',
  start: startFakeDerive,
  actions: ['order', 'trigger', 'cancel', 'quote', 'transfer'],
  spot: 'ETH/USDC',
  link: (world, person, wallet) => world.connect(person, 'derive', wallet, { chainId }),
  revokes: 'page',
  chainId,
  provesAbsenceAfter: 391,
});
