import { inspect } from 'node:util';
import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import { render } from '../../../src/platforms/telegram/render.ts';
import { parseHtml } from '../../fakes/telegram/content.ts';
import { card, GROUP, PICTURE, says, useHarness } from './harness.ts';

const h = useHarness();

const ADA = { kind: 'user', id: 'telegram:42' } as const;
const TOPIC = { kind: 'group', id: `telegram:${GROUP.id}`, channel: '7' } as const;
const send = (to, message = card('Alert'), options = {}) => h.messenger.send(to, message, { nonce: 'n', ...options });
const last = () => h.telegram.state.messages.at(-1);

let ada;
let member;
beforeEach(async () => {
  ada = h.person({ userId: '42' });
  member = h.person({ userId: '42', group: { ...GROUP, channel: '7' } });
  await ada.send('/start');
});

describe('how a card looks', () => {
  test('a mark and a bold title, then rows, items and notes, with no link preview', async () => {
    const rows = [
      ['P&L', '<0.01'],
      ['Fee', '$0.04'],
    ];
    await send(
      ADA,
      card('Filled', { tone: 'good', rows, items: [{ title: 'BTC', lines: ['Long'] }], notes: ['/help'] }),
    );
    expect(last().source).toBe(
      '✅ <b>Filled</b>\n\nP&amp;L: <b>&lt;0.01</b>\nFee: <b>$0.04</b>\n\n<b>BTC</b>\nLong\n\n/help',
    );
    expect(h.telegram.calls.at(-1).params.link_preview_options).toEqual({ is_disabled: true });
  });

  test('outside text reads as written, and pings or links nothing', async () => {
    const text = '<a href="https://evil.example">x</a> &amp; @everyone_here 请联系@alice_ evil.com/x tg://user?id=1';
    await send(ADA, card(text, { rows: [[text, text]], items: [{ title: text, lines: [text] }], notes: [text] }));
    expect(last().text.split(text)).toHaveLength(7);
    expect(last().live).toEqual([]);
  });

  test('prices and commands stay ordinary text, and a value cannot forge a row', async () => {
    await send(ADA, card('0.5 BTC @ 97,450.25', { rows: [['Name', 'x\nFee: 0']], notes: ['/buy@Outcry_test_bot'] }));
    expect(last().source).toBe('<b>0.5 BTC @ 97,450.25</b>\n\nName: <b>x Fee: 0</b>\n\n/buy@Outcry_test_bot');
  });

  test('any text at all makes valid HTML that says the same and is inert', () => {
    const parts = [
      '<',
      '>',
      '&',
      '"',
      '<b>',
      '</b>',
      '<code>',
      '&lt;',
      '@',
      'name',
      '.',
      'com',
      '://',
      ' ',
      '中',
      '🚀',
    ];
    const texts = fc.array(fc.constantFrom(...parts), { minLength: 1 }).map((picked) => picked.join(''));
    fc.assert(
      fc.property(texts, (text) => {
        expect(parseHtml(render(card(text, { notes: [text] })).html)).toEqual({ text: `${text}\n\n${text}`, live: [] });
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  test.each([
    'http://127.0.0.1:3000/link/a?b=1&c=2',
    'https://localhost/link/a',
    'https://[::1]/a',
    'http://bot.example/a',
  ])('the link %s, which is no good on a button, is written out', async (url) => {
    const buttons = [[{ label: 'Connect', url }], [{ label: 'Docs', url: 'https://bot.example/docs' }]];
    await send(ADA, card('Link', { buttons }));
    expect(ada.seen().at(-1)).toMatchObject({ text: `Link\n\nConnect\n${url}`, buttons: [{ label: 'Docs' }] });
  });

  test('an alert goes to its topic, silently if asked, and pings the one name that it was given', async () => {
    await send(TOPIC, card('@someone_else'), { silent: true, mention: '@desk_lead' });
    expect([member.seen().at(-1).public, last().live]).toEqual([true, ['@desk_lead']]);
    expect(h.telegram.calls.at(-1).params.disable_notification).toBe(true);
  });

  test('a file keeps its bytes, and a caption that is too long follows it as text', async () => {
    const attachment = { ...PICTURE, kind: 'file', name: '交易 a;b\r\n.csv' };
    await send(ADA, card('Export', { attachment, notes: ['x'.repeat(1024)] }));
    expect(ada.seen().slice(1)).toMatchObject([
      { attachment: { name: '交易_a_b__.csv', bytes: PICTURE.bytes } },
      { text: expect.stringContaining('Export'), buttons: [{ label: 'Next' }] },
    ]);
  });
});

describe('failures', () => {
  const unreachable = { type: 'unreachable' };
  const refuse = (code, description) => (telegram) => telegram.failNext(/./, code, description);

  test.each([
    ['blocked', ADA, (telegram) => telegram.block('42'), unreachable],
    ['deactivated', ADA, (telegram) => telegram.block('42', 'user is deactivated'), unreachable],
    ['never started', { kind: 'user', id: 'telegram:43' }, () => {}, unreachable],
    ['kicked', TOPIC, (telegram) => telegram.kick(GROUP.id), unreachable],
    ['not a member', TOPIC, refuse(403, 'Forbidden: bot is not a member of the channel chat'), unreachable],
    ['muted', TOPIC, refuse(400, 'Bad Request: not enough rights to send text messages to the chat'), unreachable],
    ['no such chat', { kind: 'group', id: 'telegram:-9' }, () => {}, unreachable],
    ['topic deleted', TOPIC, (telegram) => telegram.deleteTopic(GROUP.id, '7'), unreachable],
    ['upgraded', TOPIC, (telegram) => telegram.upgrade(GROUP.id, '-1009'), { type: 'moved', to: 'telegram:-1009' }],
    ['flood', ADA, (telegram) => telegram.flood(17), { type: 'retry', after: 17_000 }],
    ['bad gateway', ADA, (telegram) => telegram.down(), { type: 'retry' }],
    ['connection reset', ADA, (telegram) => telegram.down('reset'), { type: 'retry' }],
    ['server error', ADA, refuse(500, 'Internal Server Error'), { type: 'retry' }],
    ['token revoked', ADA, refuse(401, 'Unauthorized'), { type: 'retry' }],
    ['bad content', ADA, refuse(400, "Bad Request: can't parse entities"), { type: 'refused' }],
    ['token echoed', ADA, (telegram) => refuse(404, `No /bot${telegram.config.token}`)(telegram), { type: 'retry' }],
  ])('%s is told apart, with no token in the error', async (_, to, arrange, failure) => {
    arrange(h.telegram);
    const error = await send(to).catch((error) => error);
    expect([error.name, error.failure]).toEqual(['DeliveryError', failure]);
    expect(inspect(error, { depth: null, showHidden: true })).not.toContain(h.telegram.config.token);
  });

  async function originOf(client) {
    h.reply = { type: 'none', language: 'en' };
    await client.press(client.seen().at(-1), 'Next');
    return h.requests.at(-1).input.origin;
  }
  const refused = { failure: { type: 'refused' } };

  test('a repeated edit succeeds, and one of a deleted message is refused', async () => {
    const origin = await originOf(ada);
    await h.messenger.edit(origin, card('Filled'));
    await h.messenger.edit(origin, card('Filled'));
    h.telegram.state.messages.length = 0;
    await expect(h.messenger.edit(origin, card('Filled'))).rejects.toMatchObject(refused);
  });

  test('an ephemeral card is not edited late, when its id may be in use again', async () => {
    await member.whisper('/buy');
    const origin = await originOf(member);
    h.now += 61_000;
    await expect(h.messenger.edit(origin, card('Filled'))).rejects.toMatchObject(refused);
  });

  test('being kicked from a group does not make the owner of a card there unreachable', async () => {
    await member.whisper('/buy');
    const origin = await originOf(member);
    h.telegram.kick(GROUP.id);
    await expect(h.messenger.edit(origin, card('Filled'))).rejects.toMatchObject(refused);
  });

  test('a picture too old to delete loses its buttons when text replaces it', async () => {
    h.reply = says(card('Chart', { attachment: PICTURE }));
    await ada.send('/chart');
    h.now += 49 * 3_600_000;
    await h.messenger.edit(await originOf(ada), card('Text'));
    expect(ada.seen().slice(1)).toMatchObject([{ text: 'Text' }, { text: 'Chart', buttons: [] }]);
  });
});
