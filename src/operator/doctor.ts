import type { Config } from '../config/config.ts';
import { connect } from '../db/connect.ts';
import { pendingMigrations } from '../db/migrate.ts';
import type { Finding } from '../platforms/host.ts';
import * as checks from './checks.ts';
import type { Invocation } from './command.ts';
import { openApp } from './open-app.ts';
import { platformsOf } from './platforms.ts';
import { reasonOf } from './reason.ts';
import { openStorage } from './storage.ts';

/** Prints each finding as it comes. It neither migrates nor registers anything. */
export async function doctor(invocation: Invocation): Promise<boolean> {
  let faults = 0;
  for await (const { ok, text, fix } of examine(invocation)) {
    invocation.print(ok ? `ok    ${text}` : `FAIL  ${text}\n      Fix: ${fix}`);
    if (!ok) faults++;
  }
  invocation.print(faults === 0 ? '\nAll is well.' : `\nTo fix: ${faults}.`);
  return faults === 0;
}

async function* examine(invocation: Invocation): AsyncIterable<Finding> {
  const { settings } = invocation;
  yield* checks.checkSettings(settings);

  const config = await openStorage(invocation);
  const database = await examineDatabase(invocation, config);
  yield* database.findings;

  if (settings.publicUrl) yield checks.checkSite(settings.publicUrl);
  for (const platform of platformsOf(settings)) yield* await platform.inspect();
  const outside = settings.telegram?.apiUrl ?? settings.discord?.apiUrl;
  if (outside && !settings.databaseUrl) yield* await checks.checkClockOutside(outside);
  if (!database.usable) return;

  const { services } = await (await openApp(invocation, { ...config, logLevel: 'silent' })).core();
  yield checks.checkVault(services);
  yield checks.checkPause(services);
  yield checks.checkTick(services);
  yield* services.venues.ids.map((id) => checks.checkVenue(services, id));
}

async function examineDatabase(
  { settings, defer }: Invocation,
  config: Config,
): Promise<{ findings: Finding[]; usable: boolean }> {
  const { sql, close } = connect(config.databaseUrl);
  defer(close);
  const name = `The database ${settings.databaseUrl ? `at ${new URL(config.databaseUrl).host}` : `in ${settings.dataDir}`}`;
  try {
    const { length: pending } = await pendingMigrations(sql);
    const [row] = await sql`select extract(epoch from now()) * 1000 as now`;
    const findings = [
      checks.good(`${name} answers.`),
      pending === 0
        ? checks.good('It is up to date.')
        : checks.bad(`Migrations not applied: ${pending}.`, 'Run `outcry migrate`.'),
      ...(settings.databaseUrl ? [checks.checkClock('the database', Number(row?.now))] : []),
    ];
    return { findings, usable: pending === 0 };
  } catch (error) {
    const fix = 'Check DATABASE_URL, and that the server accepts connections from this machine.';
    return { findings: [checks.bad(`${name} cannot be used: ${reasonOf(error)}`, fix)], usable: false };
  }
}
