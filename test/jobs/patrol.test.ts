import { expect, it } from 'vitest';
import { simulatePatrol } from '../support/patrol.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld({ env: { HYPERLIQUID_WEIGHT_PER_MINUTE: '1200', VENUES: 'hyperliquid' } });

it('shares a short budget among all accounts, those at risk first, and leaves room for alerts', async () => {
  const { services } = await world.app.core();
  const { sql, skip } = world;
  const { heaviest, urgent, active, idle } = await simulatePatrol({ sql, services, skip }, 1000, 4);
  expect(heaviest).toBeGreaterThan(300);
  expect(heaviest).toBeLessThan(520);
  expect(urgent * 5).toBeLessThan(active);
  expect(active * 5).toBeLessThan(idle);
  expect(idle).toBeLessThan(86_400);
});
