import { conformance } from '../venues/conformance/suite.ts';
import { linker, without } from './routers.ts';
import { startLighterV2 } from './stand-ins/lighter-v2.ts';

// That case places a post-only order, which the venue lacks.
without('rests a limit order');

conformance({
  id: 'lighter-v2',
  start: startLighterV2,
  actions: ['order', 'cancel'],
  market: { symbol: 'ETH/USDC.e', base: 'ETH', price: 3500, kind: 'spot' },
  spot: 'ETH/USDC.e',
  link: linker('lighter-v2', 'USDC.e'),
  revokes: 'page',
  chainId: 421_614,
  provesAbsenceAfter: 46,
});
