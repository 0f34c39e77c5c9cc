import { startFakeHyperliquid } from '../../fakes/hyperliquid/index.ts';
import { conformance } from './suite.ts';

conformance({
  id: 'hyperliquid',
  start: startFakeHyperliquid,
  actions: ['order', 'trigger', 'cancel', 'leverage'],
  spot: 'BTC/USDC',
  revokes: 'page',
  provesAbsenceAfter: 26,
});
