import { once } from 'node:events';
import { type AddressInfo, createServer, connect as dial, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'drizzle-orm';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { connect, type Db } from '../../src/db/connect.ts';
import { createDatabase } from '../support/postgres.ts';

/** A pool whose connections pass through a relay, so that the test can cut them. */
async function open() {
  const url = new URL(await createDatabase('template0'));
  const direct = connect(url.href);
  const { hostname, port } = url;
  const sockets = new Set<Socket>();
  const relay = createServer((near) => {
    const far = dial(Number(port), hostname);
    sockets.add(near);
    near.pipe(far).pipe(near);
    near.on('error', () => {}).on('close', () => sockets.delete(near) && far.destroy());
    far.on('error', () => near.destroy());
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  url.port = String((relay.address() as AddressInfo).port);
  const { db, close } = connect(url.href);
  onTestFinished(async () => {
    await Promise.all([close(), direct.close()]);
    relay.close();
  });
  await db.execute(sql`create table notes (n int)`);

  return {
    db,
    sockets,
    notes: async () => (await direct.sql`select n from notes order by n`).map(({ n }) => n),
    asleep: () =>
      vi.waitFor(async () => {
        const found = await direct.sql`select from pg_stat_activity
          where datname = current_database() and wait_event = 'PgSleep'`;
        expect(found.length).toBeGreaterThan(0);
      }, 20_000),
    cut: {
      'the server ends': () => direct.sql`select pg_terminate_backend(pid, 5000) from pg_stat_activity
        where datname = current_database() and pid <> pg_backend_pid()`,
      'the network resets': async () => {
        for (const socket of sockets) socket.resetAndDestroy();
      },
    },
  };
}

const note = (db: Db, n: number) => db.execute(sql`insert into notes values (${n})`);
const echo = async (db: Db, n: number) => (await db.execute(sql`select ${n}::int as n`))[0].n;
const numbers = [...Array(40).keys()];

describe.each(['the server ends', 'the network resets'] as const)('when %s a connection', (how) => {
  it('fails the transaction that was on it, and gives each later query its own answer', async () => {
    const { db, notes, asleep, cut } = await open();
    const failed = expect(
      db.transaction(async (tx) => {
        await note(tx, 1);
        await Promise.all([tx.execute(sql`select pg_sleep(${20})`), note(tx, 2)]);
      }),
    ).rejects.toThrow();
    await asleep();
    await cut[how]();
    await failed;
    expect(await Promise.all(numbers.map((n) => echo(db, n)))).toEqual(numbers);
    expect(await notes()).toEqual([]);
  });

  it('does not run the rest of a transaction on a new connection', async () => {
    const { db, notes, cut } = await open();
    let ended;
    const transaction = db.transaction((tx) => {
      ended = (async () => {
        await note(tx, 1);
        await cut[how]();
        await sleep(50);
        await Promise.all(numbers.map((n) => echo(db, n)));
        await note(tx, 2);
      })();
      return ended;
    });
    await expect(transaction).rejects.toThrow();
    await Promise.allSettled([ended]);
    expect(await notes()).toEqual([]);
  });
});

it('rolls back a transaction that throws, and only the inner one if that is caught', async () => {
  const { db, notes } = await open();
  const failing = (n: number) => async (tx: Db) => {
    await note(tx, n);
    await tx.execute(sql`select 1 / 0`);
  };
  await expect(db.transaction(failing(1))).rejects.toThrow();
  await db.transaction(async (tx) => {
    await expect(tx.transaction(failing(2))).rejects.toThrow();
    await tx.transaction((inner) => note(inner, 3));
  });
  expect(await notes()).toEqual([3]);
});

it('does not call a transaction committed when an error in it was swallowed', async () => {
  const { db } = await open();
  await expect(db.transaction((tx) => tx.execute(sql`select 1 / 0`).catch(() => {}))).rejects.toThrow();
});

it('takes a list in a tagged statement', async () => {
  const { sql: pool, close } = connect(await createDatabase('template0'));
  onTestFinished(close);
  expect(await pool`select n from generate_series(1, 5) as n where n in ${pool([2, 4])}`).toEqual([{ n: 2 }, { n: 4 }]);
});

it('shares ten connections among any number of transactions, each of which reads arrays', async () => {
  const { db, sockets } = await open();
  const read = (n: number) => db.transaction(async (tx) => (await tx.execute(sql`select array[${n}::int] as a`))[0].a);
  expect(await Promise.all(numbers.map(read))).toEqual(numbers.map((n) => [n]));
  expect(sockets.size).toBe(10);
});
