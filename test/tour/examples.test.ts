import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { translator } from '../../src/cards/i18n.ts';
import { COMMANDS, SECTIONS } from '../../src/commands/index.ts';
import { LANGUAGES } from '../../src/lib/strings.ts';
import type { Seen } from '../support/client.ts';
import { examplesIn, PAGES } from '../support/manual.ts';
import { PLATFORMS, useWorld } from '../support/world.ts';

const world = useWorld();
const PUBLIC = COMMANDS.filter((command) => !command.internal);
const EXAMPLES = PUBLIC.flatMap(({ name, examples }) => examples ?? [`/${name}`]);

/** What a missing string or value leaves behind. */
const HOLE =
  /{{|}}|undefined|NaN|\[object|\b(?:chat|trade|keys|input|market|history|alerts|plans|limits|settings|groups|signals|options)\.[a-z]\w+\b(?!\.)/;
const whole = ({ text, buttons }: Seen) => [text, ...buttons.map(({ label }) => label)].join('\n');

async function run(person, line: string): Promise<Seen> {
  await world.sql`update users set rate_count = 0 where id = ${person.id}`;
  const before = person.last();
  const answer = await person.say(line);
  expect(answer, `${line} got no answer`).not.toBe(before);
  return answer;
}

// The fakes refuse whatever is beyond a platform's limits, so an answer that arrives is within them.
describe.each(LANGUAGES)('in %s', (language) => {
  it.each(PLATFORMS)('every example in /help, and its receipt, renders on %s', async (platform) => {
    const t = translator(language);
    const ann = world.person(platform, { language });
    const confirm = t('trade.button.confirm');
    await ann.press(await ann.say('/buy BTC $100'), confirm);

    for (const line of [...EXAMPLES, ...SECTIONS.map(({ name }) => `/help #${name}`)]) {
      if (line.startsWith('/lang')) continue;
      const answer = await run(ann, line);
      expect(whole(answer), line).not.toMatch(HOLE);
      expect(answer.text, line).not.toContain(t('chat.problem.unexpected'));
      if (/^\/(long|short|sl|leverage)/.test(line) && !line.includes('short BTC')) {
        expect(whole(await ann.press(answer, confirm)), line).not.toMatch(HOLE);
      }
    }
  });
});

/** Answers that are about this deployment or this account, and not about how the example is written. */
const CIRCUMSTANCE = /You have no key|There is no venue called|in a group|your limit is|yourchannel/;

describe.each(
  [['/help', EXAMPLES], ...PAGES.map((page) => [page, examplesIn(page)])].filter(([, lines]) => lines.length > 0),
)('the examples in %s', (_, lines) => {
  it('are all understood', async () => {
    const ann = await world.trader();
    await ann.confirm('/buy BTC $100');
    const refused = [];
    for (const line of lines) {
      const { text } = await run(ann, line);
      if (/^❌|There is no \//.test(text) && !CIRCUMSTANCE.test(text)) refused.push(`${line}: ${text}`);
    }
    expect(refused).toEqual([]);
  });
});

it('has every command in the manual, as /help describes it', () => {
  const t = translator('en');
  const rows = [...readFileSync('docs/commands.md', 'utf8').matchAll(/^\| `\/(\w+)`[^|]*\| ([^|]+) \|/gm)];
  expect(rows.map(([, name, description]) => [name, description])).toEqual(
    PUBLIC.map(({ name, description }) => [name, t(description)]),
  );
});
