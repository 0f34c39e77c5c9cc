import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

/** The first bytes of the protocol's Query and Execute messages. */
const RUNS_A_STATEMENT = [...'QE'].map((letter) => letter.charCodeAt(0));

/** Puts Postgres `roundTrip` milliseconds away, and counts from the wire what is asked of it. */
export async function startProxy(databaseUrl: string, roundTrip: number) {
  const url = new URL(databaseUrl);
  const target = { host: url.hostname, port: Number(url.port), noDelay: true };
  const seen = { statements: 0, roundTrips: 0 };

  function forward(from: Socket, to: Socket) {
    from.on('data', (chunk) => setTimeout(() => to.write(chunk), roundTrip / 2));
    from.on('close', () => setTimeout(() => to.destroy(), roundTrip / 2)).on('error', () => {});
  }

  const server = createServer({ noDelay: true }, (client) => {
    const database = connect(target);
    forward(client, database);
    forward(database, client);

    let answered = true;
    // Every message is a type byte, a length and a body. The first has no type, so it is lent one.
    let unread = Buffer.of(0);
    database.on('data', () => (answered = true));
    client.on('data', (chunk) => {
      if (answered) seen.roundTrips++;
      answered = false;
      unread = Buffer.concat([unread, chunk]);
      while (unread.length >= 5 && unread.length > unread.readInt32BE(1)) {
        if (RUNS_A_STATEMENT.includes(unread[0])) seen.statements++;
        unread = unread.subarray(1 + unread.readInt32BE(1));
      }
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.port = String((server.address() as AddressInfo).port);
  return Object.assign(seen, { url: url.href, close: () => server.close() });
}
