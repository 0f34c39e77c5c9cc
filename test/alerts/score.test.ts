import { beforeAll, expect, it } from 'vitest';
import { useScoredWorld } from '../support/scores.ts';
import { HOUR, rung } from './support.ts';

const world = useScoredWorld();

/** Gives ETH's score once its newest flow is this unusual. */
async function lean(z: number) {
  world.sosovalue.state.leans.ETH = z;
  await world.skip(HOUR / 2);
  expect(await Promise.all([world.tick(), world.tick()])).toEqual([[], []]);
  return (await world.scores()).ETH.score;
}
beforeAll(() => lean(0));

it('fires when the score reaches the level, and again only after it was clearly back', async () => {
  const ann = world.person('discord');
  expect((await ann.say('/alert eth score 65 repeat')).text).toMatch(/Alert set: ETH score above 65.*SoSoValue/s);
  const score = await lean(2);
  expect(rung(ann).map(({ text }) => text)).toEqual([expect.stringContaining(`The score is ${score}.`)]);
  expect((await ann.press(rung(ann)[0], 'Details')).text).toContain(`ETH ${score}/100`);

  expect(await lean(1.25)).toSatisfy((dip: number) => dip > 60 && dip < 65);
  await lean(2);
  expect(rung(ann)).toHaveLength(1);
  await lean(0);
  await lean(2);
  expect(rung(ann)).toHaveLength(2);
});

it('says when it is already true, and takes no score for a low one', async () => {
  const ann = world.person();
  expect((await ann.say('/alert DOGE 评分 低于 30')).text).toContain('already true');
  expect((await ann.say('/alert HBAR score below 30')).text).toContain('Alert set');
  await lean(2);
  expect(rung(ann)).toEqual([]);
});

it.each([
  ['BTC score 150', 'from 1 to 99'],
  ['BTC score 70%', 'from 1 to 99'],
  ['BTC score', 'takes a coin and a level'],
  ['HYPE score 70', 'There is no score for "HYPE"'],
])('refuses /alert %s', async (text, reason) => {
  expect((await world.person().say(`/alert ${text}`)).text).toContain(reason);
});

it('adds a line of scores to the digest', async () => {
  const ann = world.person();
  await ann.say(`/digest ${new Date(world.clock() + HOUR / 4).toISOString().slice(11, 16)}`);
  const score = await lean(2);
  expect(ann.last().text).toMatch(new RegExp(`Daily digest.*Scores: SOL \\d+ · .*ETH ${score} · .*DOT \\d+\\?`, 's'));
});
