#!/usr/bin/env node
import { main } from './operator/main.ts';

const code = await main(process.argv.slice(2), process.env, async (config, options) =>
  (await import('./app.ts')).createApp(config, options),
);
// Exits once all output is written, whatever idle sockets a library has left open.
process.stdout.write('', () => process.exit(code));
