import { generateKeyPairSync, sign } from 'node:crypto';
import { type Figure, interleave, median, ms, times } from '../rig/figure.ts';
import { call } from '../rig/http.ts';
import type { Stage } from '../rig/stage.ts';

const APPLICATION_ID = '100000000000000001';
const DEFERRED = 5;

export async function cold(stage: Stage): Promise<Figure[]> {
  const { telegram, env } = await stage.fakes();
  const { url } = await stage.database();
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const settings = {
    ...env,
    DATABASE_URL: url,
    DISCORD_APPLICATION_ID: APPLICATION_ID,
    DISCORD_PUBLIC_KEY: Buffer.from(publicKey.export({ format: 'jwk' }).x, 'base64url').toString('hex'),
    DISCORD_BOT_TOKEN: 'a.token.for-benchmarks',
    // The process is stopped at its deferral, so any loopback server will do.
    DISCORD_API_URL: telegram.url,
  };
  const body = JSON.stringify({
    type: 2,
    id: '100000000000000002',
    application_id: APPLICATION_ID,
    token: 'token',
    user: { id: '100000000000000003', username: 'trader' },
    data: { type: 1, name: 'help' },
  });
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signature = sign(null, Buffer.from(timestamp + body), privateKey).toString('hex');
  const headers = { 'x-signature-timestamp': timestamp, 'x-signature-ed25519': signature };

  async function deferral() {
    const { port, startedAt, close } = await stage.start('function', settings);
    const answer = await call(port, '/api/discord', headers, body);
    const time = performance.now() - startedAt;
    await close();
    if (JSON.parse(answer).type !== DEFERRED) throw new Error(`Not a deferral: ${answer}`);
    return time;
  }

  async function firstAnswer() {
    const { port, startedAt, close } = await stage.start('baseline', env);
    const { shownAt } = await telegram.person(port, 1).say('/buy BTC $100');
    await close();
    return shownAt - startedAt;
  }

  const [ours, bare] = (await interleave({ warmUp: 1, rounds: stage.quick ? 3 : 11 }, deferral, firstAnswer)).map(
    median,
  );
  return [
    {
      name: "Cold start of the function to Discord's deferral",
      result: `${ms(ours)}; baseline to its first answer ${ms(bare)}: ${times(ours / bare)}`,
      target: 'No slower than the baseline',
      met: ours <= bare,
    },
  ];
}
