import { startFakeKuru } from '../fakes/kuru/index.ts';
import { conformance } from '../venues/conformance/suite.ts';
import { linkKuru } from './support.ts';

conformance({
  id: 'kuru',
  start: startFakeKuru,
  actions: ['order', 'cancel'],
  market: { symbol: 'ETH/USDC', base: 'ETH', price: 3500, kind: 'spot' },
  spot: 'BTC/USDC',
  link: linkKuru,
  revokes: 'page',
  chainId: 10_143,
  provesAbsenceAfter: 46,
});
