// npm run bench -- [--quick] [--profile folder] [name…]. docs/performance.md explains each figure.
import { mkdtempSync, rmSync } from 'node:fs';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import postgres from 'postgres';
import { bundleVercel } from '../scripts/bundle.js';
import { startEmbedded } from '../src/db/embedded.ts';
import { lazy } from '../src/lib/lazy.ts';
import { alerts } from './figures/alerts.ts';
import { card } from './figures/card.ts';
import { cold } from './figures/cold.ts';
import { confirm } from './figures/confirm.ts';
import { distant } from './figures/distant.ts';
import { history } from './figures/history.ts';
import { notices } from './figures/notices.ts';
import { sustained } from './figures/sustained.ts';
import { type Figure, table } from './rig/figure.ts';
import { describeMachine } from './rig/machine.ts';
import { createStage } from './rig/stage.ts';

const BENCHMARKS = { confirm, distant, card, cold, sustained, alerts, notices, history };

const { values, positionals } = parseArgs({
  options: { quick: { type: 'boolean', default: false }, profile: { type: 'string' } },
  allowPositionals: true,
});
const known = Object.keys(BENCHMARKS);
const unknown = positionals.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from ${known.join(', ')}.`);
  process.exit(2);
}

const [load] = loadavg();
const folder = mkdtempSync(join(tmpdir(), 'outcry-bench-'));
await bundleVercel(join(folder, 'vercel'));
const server = await startEmbedded(folder);
const stage = createStage({ ...values, folder, serverUrl: server.url });

const cleanUp = lazy(async () => {
  await stage.close();
  await server.release();
  rmSync(folder, { recursive: true, force: true });
});
let interrupted = false;
function interrupt() {
  interrupted = true;
  cleanUp().finally(() => process.exit(130));
}
process.on('SIGINT', interrupt).on('SIGTERM', interrupt);

try {
  const sql = postgres(server.url);
  const [{ version, durable }] = await sql`
    select current_setting('server_version') as version,
      current_setting('fsync') = 'on' and current_setting('synchronous_commit') = 'on' as durable`;
  await sql.end();
  if (!durable) throw new Error('This Postgres does not wait for the disk.');
  const machine = `${describeMachine(folder)}, Postgres ${version}. Load at the start: ${load.toFixed(1)}.`;

  const figures: Figure[] = [];
  for (const name of positionals.length > 0 ? positionals : known) {
    if (interrupted) break;
    const started = performance.now();
    try {
      figures.push(...(await BENCHMARKS[name](stage)));
    } catch (error) {
      if (interrupted) break;
      console.error(error);
      figures.push({ name, result: 'Failed', target: '', met: false });
      process.exitCode = 1;
    }
    await stage.close();
    console.error(`${name}: ${Math.round((performance.now() - started) / 1000)} s`);
  }
  if (!interrupted) console.log(`\n${table(figures)}\n\n${machine}`);
} finally {
  await cleanUp();
}
