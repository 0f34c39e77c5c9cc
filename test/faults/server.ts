import { join } from 'node:path';
import { createCluster, runningPort, startCluster, USER } from '../../src/db/embedded-cluster.ts';
import { runTool } from '../../src/db/embedded-tools.ts';
import { freePort } from '../../src/lib/free-port.ts';

/** A Postgres in `parent` that nothing else uses, so that it can be stopped. `immediate` is a crash. */
export async function startOwnPostgres(parent: string) {
  const folder = join(parent, 'postgres');
  const port = await freePort();
  await createCluster(folder, 'password');
  // What was written survives a crash of the server without fsync. Only a crash of the machine would lose it.
  const start = () => startCluster(folder, port, '-c fsync=off');
  await start();
  return {
    url: `postgres://${USER}:password@127.0.0.1:${port}/postgres`,
    start,
    async stop(mode: 'fast' | 'immediate' = 'fast') {
      if (runningPort(folder)) await runTool('pg_ctl', folder, ['stop', '--wait', '-m', mode]);
    },
  };
}
