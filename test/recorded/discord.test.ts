import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, onTestFinished, test } from 'vitest';
import { register } from '../../src/platforms/discord/register.ts';
import { card, MENU, says, startScripted } from '../platforms/discord/scripted.ts';

const folder = process.env.RECORDED_DIR;

/** Makes every kind of request. A first response is listed as the callback that shares its schema. */
async function converse() {
  const bot = await startScripted();
  onTestFinished(() => bot.discord.close());
  const { calls } = bot.discord;
  const ada = bot.client({
    userId: '7',
    group: { id: '500', channel: '501' },
    async post(request) {
      const response = await bot.webhook(request);
      calls.push({ method: 'POST', path: '/interactions/1/token/callback', body: await response.clone().json() });
      return response;
    },
  });
  const full = card({
    tone: 'warning',
    rows: [['Value', '$100']],
    buttons: [[{ label: 'Go', data: 'r:1', style: 'danger' }], [{ label: 'Open', url: 'https://example.com' }]],
    attachment: { kind: 'image', name: 'chart.png', bytes: new Uint8Array(1) },
  });

  await bot.turn(() => ada.send('/buy'), says(full));
  await bot.turn(() => ada.press(ada.seen()[0], 'Go'), { type: 'toast', language: 'en', text: 'No' });
  await bot.turn(() => ada.send('/share'), says(full, 'group'));
  await ada.autocomplete('buy', 'market', 'b');
  await bot.messenger.send({ kind: 'user', id: 'discord:7' }, card(), { nonce: 'a', silent: true });
  await bot.messenger.send({ kind: 'group', id: 'discord:500', channel: '501' }, full, { nonce: 'b', mention: '9' });
  bot.discord.serveEndpoint(bot.webhook);
  await register(bot.config, MENU, 'https://bot.invalid');
  return calls;
}

test.skipIf(!folder)("every request fits Discord's published schema", async () => {
  const spec = JSON.parse(readFileSync(join(folder, 'discord-api.openapi.json'), 'utf8'));
  const ajv = new Ajv2020({ strict: false, validateFormats: false }).addSchema(spec, 'discord');
  const checked = new Set();

  for (const { method, path, body } of await converse()) {
    const route = Object.keys(spec.paths).find((known) => path.match(`^${known.replace(/{\w+}/g, '[^/]+')}$`));
    expect(spec.paths[route], path).toHaveProperty(method.toLowerCase());
    if (method === 'GET') continue;
    const steps = ['paths', route, method.toLowerCase(), 'requestBody', 'content', 'application/json', 'schema'];
    const validate = ajv.getSchema(
      `discord#/${steps.map((s) => encodeURIComponent(s.replaceAll('/', '~1'))).join('/')}`,
    );
    validate(body);
    expect(validate.errors, `${method} ${route}`).toBeNull();
    checked.add(`${method} ${route}`);
  }
  expect(checked.size).toBe(7);
});
