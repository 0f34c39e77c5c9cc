import { getRequestListener } from '@hono/node-server';
import { waitUntil } from '@vercel/functions';
import { createApp } from './app.ts';
import { readConfig } from './config/read.ts';
import { secretsOf } from './config/secrets.ts';
import { createLog } from './lib/log.ts';

const config = readConfig(process.env);
const log = createLog({ level: config.logLevel, secrets: secretsOf(config) });
if (!config.publicUrl) log.error('PUBLIC_URL is not set, so the links that /connect gives will not open.');

const app = createApp(config, {
  log,
  background: (work) => waitUntil(work.catch((err) => log.error({ err }, 'Work after a response failed'))),
});

export default getRequestListener(app.fetch, { overrideGlobalObjects: false });
