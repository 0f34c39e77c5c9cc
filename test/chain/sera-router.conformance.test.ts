import { conformance } from '../venues/conformance/suite.ts';
import { linker, without } from './routers.ts';
import { startSeraRouter } from './stand-ins/sera-router.ts';

// The chain names a maker only when the fill is claimed.
without('tells of a resting order that fills');

conformance({
  id: 'sera-router',
  start: startSeraRouter,
  actions: ['order', 'cancel', 'transfer'],
  market: { symbol: 'TWETH/TUSDC', base: 'TWETH', price: 3500, kind: 'spot' },
  spot: 'TWETH/TUSDC',
  link: linker('sera-router', 'TUSDC'),
  revokes: 'page',
  chainId: 11_155_111,
  provesAbsenceAfter: 46,
});
