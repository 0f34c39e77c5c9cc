import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { handOver, stranger } from '../../src/db/embedded-tools.ts';
import { freePort } from '../../src/lib/free-port.ts';

/** PgBouncer in transaction mode, in front of every database of a server. */
export async function startPooler(serverUrl: string, poolSize = 10) {
  const url = new URL(serverUrl);
  const folder = mkdtempSync('/tmp/outcry-pooler-');
  const port = await freePort();
  const settings = `[databases]
* = host=${url.hostname} port=${url.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = ${join(folder, 'users')}
pool_mode = transaction
default_pool_size = ${poolSize}
max_client_conn = 500
server_idle_timeout = 5
`;
  writeFileSync(join(folder, 'users'), `"${url.username}" "${url.password}"\n`);
  writeFileSync(join(folder, 'pgbouncer.ini'), settings);
  handOver(folder);

  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn('pgbouncer', [join(folder, 'pgbouncer.ini')], { env, ...stranger });
  await new Promise((resolve, reject) => {
    let said = '';
    child.stderr.on('data', (text) => {
      said = `${said.slice(-1000)}${text}`;
      if (said.includes('process up')) resolve(undefined);
    });
    child.on('error', (cause) => reject(new Error('These tests need pgbouncer on the PATH.', { cause })));
    child.on('exit', () => reject(new Error(`PgBouncer stopped: ${said}`)));
  });

  url.port = String(port);
  return {
    url: url.href,
    async stop() {
      child.kill('SIGQUIT');
      await once(child, 'exit');
      rmSync(folder, { recursive: true });
    },
  };
}
