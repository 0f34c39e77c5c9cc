import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { LANGUAGES } from '../../src/lib/strings.ts';
import { HOUR } from '../../src/lib/time.ts';
import { dateOf } from '../../src/signals/calendar.ts';
import { startFakeServer } from '../fakes/server.ts';
import { labels } from '../support/person.ts';
import { useScoredWorld } from '../support/scores.ts';
import { PLATFORMS, useWorld } from '../support/world.ts';

let model;
/** What the model makes of the plain explanation. Unset, it is down. */
let rewrite;
const world = useScoredWorld(async () => {
  model = await startFakeServer({
    handle({ path, headers, body }) {
      if (!rewrite || path !== '/v1/chat/completions' || headers.authorization !== 'Bearer llm-key')
        return { status: 500 };
      return { json: { choices: [{ message: { content: rewrite(JSON.parse(body).messages.at(-1).content) } }] } };
    },
    isWrite: () => false,
    notFound: () => undefined,
  });
  return { LLM_API_URL: `${model.url}/v1`, LLM_MODEL: 'small', LLM_API_KEY: 'llm-key' };
});
beforeAll(() => world.tick());
afterAll(() => model.close());

const page = async (path, language = 'en', from = world) =>
  (await from.get(path, { 'accept-language': language })).text();

it('gives one number in chat, on the pages and as JSON, without asking the API', async () => {
  const asked = world.sosovalue.requests.length;
  const { score, sources } = (await world.scores()).BTC;
  expect(score).toBeGreaterThan(75);
  expect(sources[0]).toMatchObject({ name: 'etf', weight: 40, figure: '220000000' });
  for (const platform of PLATFORMS) {
    const ann = world.person(platform);
    for (const line of ['/score', '/score ｂｉｔｃｏｉｎ', '/signal $btc'])
      expect((await ann.say(line)).text).toMatch(new RegExp(`BTC\\W+${score}/100`));
    expect(ann.last().attachment.name).toBe('BTC-score.png');
  }
  expect(await page('/asset/btc')).toMatch(new RegExp(`class="badge \\w+">${score}<`));
  expect(await page('/bubbles')).toMatch(new RegExp(`>BTC</text>\\s*<text[^>]*>${score}<`));
  expect(world.sosovalue.requests.length).toBe(asked);
});

it('names the coins when asked for another, and marks low confidence', async () => {
  const ann = world.person();
  expect((await ann.say('/score <b>PEPE')).text).toContain('There is no score for "<b>PEPE". Choose one of BTC, ETH');
  expect((await ann.say('/score DOT')).text).toMatch(/No direction · low confidence.*Too few sources/s);
});

it('opens an ordinary card on a confident buy, which places one order on Confirm', async () => {
  const ann = await world.trader();
  const amounts = await ann.press(await ann.say('/signal BTC'), 'Trade');
  expect(labels(amounts)).toContain('$100');
  const card = await ann.say('/trade BTC $100');
  expect(card.text).toMatch(/Buy 0\.\d+ BTC · Hyperliquid.*BTC \d+\/100/s);
  expect(ann.executed()).toEqual([]);
  expect((await ann.press(card, 'Confirm')).text).toContain('Filled');
  expect(ann.executed()).toHaveLength(1);
});

it.each(['ETH', 'AVAX', 'XRP'])('explains why it will not trade %s', async (coin) => {
  const answer = await world.person().say(`/trade ${coin} $100`);
  expect(answer.text).toMatch(/No trade.*needs a fresh Buy/s);
  expect(labels(answer)).toEqual(['Details']);
});

it("gives the basket of the user's /limits preset, or of the profile that is named", async () => {
  const ann = await world.trader();
  expect((await ann.say('/basket')).text).toContain('BTC basket · Balanced');
  await ann.say('/limits chill');
  expect((await ann.say('/basket')).text).toContain('BTC basket · Chill');
  expect((await ann.say('/basket Send It, doge')).text).toMatch(/DOGE basket · Send it.*DOGE\W+0%.*USDC\W+100%/s);
  expect((await ann.say('/basket BTC yolo')).text).toContain('"yolo" is neither');
});

it.each(LANGUAGES)('leaves no hole in a card or a page in %s', async (language) => {
  const ann = world.person('telegram', { language });
  const texts = [];
  for (const line of ['/score', '/signal BTC', '/signal HBAR', '/basket ETH', '/trade', '/trade XRP'])
    texts.push((await ann.say(line)).text);
  for (const path of ['/', '/bubbles', '/asset/BTC', '/how-it-works']) {
    const text = await page(path, `fr-CH, ${language}-XX;q=0.8, en;q=0.5`);
    expect(text).toContain(`<html lang="${language}">`);
    texts.push(text.replace(/<(style|script).*?<\/\1>/gs, ''));
  }
  expect(texts.join()).not.toMatch(/{{|undefined|null|NaN|❌|\b(signals|site)\.[a-z]|>\s*false/);
});

it('lets JSON and pages be cached, and answers an unknown coin with 404', async () => {
  const [json, html] = [await world.get('/api/scores'), await world.get('/bubbles')];
  expect(json.headers.get('cache-control')).toContain('max-age=60');
  expect(html.headers.get('vary')).toBe('accept-language');
  expect(html.headers.get('content-security-policy')).toContain("default-src 'none'");
  for (const path of ['/asset/%3Cb%3E', '/api/scores/PEPE/history']) expect((await world.get(path)).status).toBe(404);
});

it.each([
  ['keeps to the data', (plain) => `In short: ${plain}`, true],
  ['adds a number', (plain) => `In short: ${plain} Target 120,000.`, false],
  ['changes a unit', (plain) => `In short: ${plain.replace('$300M', '$300B')}`, false],
  ['changes a sign', (plain) => `In short: ${plain.replace('+$300M', '-$300M')}`, false],
  ['spells a number out', () => 'In short: it may gain fifty percent.', false],
  ['adds a link', () => 'In short: see example.com', false],
])("judges a model's text that %s", async (_, text, shown) => {
  rewrite = text;
  await world.skip(HOUR);
  const answer = (await world.person().say('/signal SOL')).text;
  expect(answer.includes('In short')).toBe(shown);
  expect(answer).toContain('Net ETF flow was +$300M');
});

it('says when a reading is out of date, and trades on it only once it is renewed, with its warning', async () => {
  const ann = world.person();
  await world.skip(3 * HOUR);
  expect((await ann.say('/trade SOL $100')).text).toMatch(/No trade.*out of date/s);
  world.sosovalue.state.calendar = [{ date: dateOf(world.clock()), events: ['<i>CPI (YoY)'] }];
  await world.tick();
  expect((await ann.say('/score SOL')).text).toContain('The US CPI release, listed for');
  expect((await ann.say('/trade SOL $100')).text).toContain('The US CPI release, listed for');
  expect(labels(ann.last())).toEqual(['Confirm', 'Cancel']);
});

describe('without a key', () => {
  const plain = useWorld();

  it('says everywhere that scores are off, and how to turn them on', async () => {
    const texts = [(await plain.person().say('/trade BTC $100')).text];
    for (const path of ['/bubbles', '/asset/BTC', '/api/scores']) texts.push(await page(path, 'en', plain));
    for (const text of texts) expect(text).toMatch(/Scores are off.*SOSOVALUE_API_KEY/s);
    expect(JSON.parse(texts[3]).scores.map(({ score }) => score)).toEqual(Array(10).fill(null));
  });
});
