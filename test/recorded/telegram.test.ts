import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { listen } from '../../src/platforms/telegram/listen.ts';
import { inspect, register } from '../../src/platforms/telegram/register.ts';
import { card, GROUP, MENU, PICTURE, says, startHarness } from '../platforms/telegram/harness.ts';

const directory = process.env.RECORDED_DIR;

/** The schema leaves this method out. The compiler checks it against grammY's types. */
const UNLISTED = 'editEphemeralMessageMedia';

/** Makes every kind of call that the platform has, from every kind of update that the fake builds. */
async function converse(h) {
  const { telegram } = h;
  const buttons = [
    [
      { label: 'Next', data: 'r:1', style: 'success' },
      { label: 'Docs', url: 'https://bot.example/docs' },
    ],
  ];
  const ada = h.person({ userId: '42' });
  const member = h.person({ userId: '42', group: { ...GROUP, channel: '7', admin: true } });

  for (const [client, write] of [
    [ada, ada.send],
    [member, member.whisper],
  ]) {
    h.reply = says(card('First', { buttons }), { deleteInput: true });
    await write('/buy BTC $100');
    for (const attachment of [undefined, PICTURE, { ...PICTURE, kind: 'file' }, undefined]) {
      h.reply = says(card('Then', { buttons, attachment }), { replace: true });
      await client.press(client.seen().at(-1), 'Next');
    }
  }
  h.reply = { type: 'toast', language: 'en', text: 'A long toast. '.repeat(10) };
  await ada.press(ada.seen().at(-1), 'Next');
  h.reply = says(card('Balance'));
  await member.send('/balance@Outcry_test_bot');
  await h.requests.at(-1).isAdmin();
  await member.edit('/buy');
  for (const kind of ['image', 'file']) {
    const alert = card('Alert', { attachment: { ...PICTURE, kind } });
    await h.messenger.send({ kind: 'group', id: `telegram:${GROUP.id}`, channel: '7' }, alert, { silent: true });
  }
  await ada.setBlocked(true);
  await ada.setBlocked(false);
  for (const update of telegram.upgrade('-5', '-1005')) await ada.deliver(update);

  await h.person({ post: telegram.enqueue }).send('/start');
  const listener = await listen(telegram.config, h.host);
  await vi.waitFor(() => expect(telegram.state.pending).toEqual([]), 10_000);
  await listener.stop();
  await Promise.all(h.work);
  await register(telegram.config, MENU, 'https://bot.example');
  await inspect(telegram.config, 'https://bot.example');
}

describe.skipIf(!directory)("Telegram's published schema", () => {
  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  let h;
  let calls;

  function faults(path, value) {
    const validate = ajv.getSchema(`telegram#/${path}`);
    return validate(JSON.parse(JSON.stringify(value))) ? [] : [{ path, value, errors: validate.errors }];
  }

  beforeAll(async () => {
    ajv.addSchema(JSON.parse(readFileSync(join(directory, 'telegram-bot-api.schema.json'), 'utf8')), 'telegram');
    h = await startHarness();
    await converse(h);
    calls = h.telegram.calls.filter(({ method }) => method !== UNLISTED);
  });
  afterAll(() => h.telegram.close());

  test('accepts every request that the bot makes', () => {
    expect(new Set(h.methods()).size).toBe(17);
    expect(calls.flatMap(({ method, params }) => faults(`methods/${method}/params`, params))).toEqual([]);
  });

  test("accepts the fake's answers", () => {
    const answered = calls.filter(({ result }) => result);
    expect(answered.flatMap(({ method, result }) => faults(`methods/${method}/result`, result))).toEqual([]);
  });

  test("accepts the fake's updates", () => {
    expect(h.telegram.updates.flatMap((update) => faults('$defs/Update', update))).toEqual([]);
  });

  test('refuses a misspelt parameter', () => {
    expect(faults('methods/sendMessage/params', { chat_id: 1, text: 'a', thread_id: 7 })).toHaveLength(1);
  });
});
