import { appendFileSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { handOver, runTool, stranger } from './embedded-tools.ts';

export const USER = 'outcry';
const LOG = 'server.log';
const SETTINGS = `
listen_addresses = '127.0.0.1'
unix_socket_directories = ''
log_checkpoints = off
log_min_error_statement = panic
`;

/** Builds the cluster beside its final place, so that an interrupted or simultaneous first start leaves no half of one. */
export async function createCluster(folder: string, password: string): Promise<void> {
  const draft = mkdtempSync(`${folder}-new-`);
  const secrets = mkdtempSync(join(stranger ? '/tmp' : tmpdir(), 'outcry-'));
  const passwordFile = join(secrets, 'password');
  try {
    writeFileSync(passwordFile, password);
    for (const path of [draft, secrets, passwordFile]) handOver(path);
    const access = ['-U', USER, '-A', 'scram-sha-256', `--pwfile=${passwordFile}`];
    await runTool('initdb', draft, [...access, '-E', 'UTF8', '--locale=C']);
    appendFileSync(join(draft, 'postgresql.conf'), SETTINGS);
    renameSync(draft, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    for (const path of [draft, secrets]) rmSync(path, { recursive: true, force: true });
  }
}

export async function startCluster(folder: string, port: number, options: string): Promise<void> {
  try {
    await runTool('pg_ctl', folder, ['start', '--wait', '-l', LOG, '-o', `-p ${port} ${options}`]);
  } catch (cause) {
    const reason = read(join(folder, LOG)).trim().split('\n').slice(-4).join('\n') || String(cause);
    throw new Error(`The embedded Postgres in ${folder} did not start:\n${reason}`, { cause });
  }
}

export const stopCluster = (folder: string): Promise<void> =>
  runTool('pg_ctl', folder, ['stop', '--wait', '-m', 'fast']);

/** The port of the server that runs on this cluster, if one does. */
export function runningPort(folder: string): number | undefined {
  const lock = join(folder, 'postmaster.pid');
  const [pid, , , port] = read(lock).split('\n');
  if (!pid || !port) return undefined;
  if (isPostgres(Number(pid))) return Number(port);
  // In a container a dead server's pid is soon reused or never reaped, and Postgres would take it for a live one.
  rmSync(lock, { force: true });
  return undefined;
}

function isPostgres(pid: number): boolean {
  if (process.platform === 'linux') return /^[^\0]*\bpostgres\0/.test(read(`/proc/${pid}/cmdline`));
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

function read(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}
