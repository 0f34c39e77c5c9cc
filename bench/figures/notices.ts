import { readConfig } from '../../src/config/read.ts';
import { createCore } from '../../src/core.ts';
import { createLog } from '../../src/lib/log.ts';
import { simulatePatrol } from '../../test/support/patrol.ts';
import { type Figure, whole } from '../rig/figure.ts';
import type { Stage } from '../rig/stage.ts';

/** Hyperliquid's allowance for one address. */
const BUDGET = 1200;

/** The one figure that is taken inside this process, since its clock has to be moved. */
export async function notices(stage: Stage): Promise<Figure[]> {
  const figures = [];
  for (const keys of stage.quick ? [1000] : [100, 1000, 10_000]) {
    const { env } = await stage.fakes();
    const { url, sql } = await stage.database();
    const config = readConfig({ ...env, DATABASE_URL: url, HYPERLIQUID_WEIGHT_PER_MINUTE: String(BUDGET) });
    let now = Date.now();
    const clock = () => now;
    const log = createLog({ level: 'warn', secrets: [] });
    const { services } = stage.own(createCore(config, { log, clock, messengers: {} }));

    const world = { sql, services, skip: (time: number) => (now += time) };
    const { heaviest, urgent, active, idle } = await simulatePatrol(world, keys, stage.quick ? 4 : 15);
    figures.push({
      name: `Time between visits to an account, of ${whole(keys)} linked keys`,
      result:
        `Near liquidation ${span(urgent)}, with a position ${span(active)}, idle ${span(idle)}; ` +
        `at most ${heaviest} weight a minute`,
      target: `Within ${whole(BUDGET)} a minute, all served, those at risk first`,
      met: heaviest <= BUDGET && urgent < active && active < idle && Number.isFinite(idle),
    });
  }
  return figures;
}

function span(seconds: number) {
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${whole(seconds / 60)} min` : `${whole(seconds / 3600)} h`;
}
