import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/commands/index.ts';
import { newGroup, publicOf } from '../groups/support.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld();
const LINES = COMMANDS.filter(({ internal }) => !internal).flatMap(({ name, examples = [] }) => [
  ...new Set([`/${name}`, ...examples]),
]);
/** The wallet holds $73,0xx and 0.0123 BTC throughout, and nothing else in a message looks like either. */
const PRIVATE = /\b7[23],?\d{3}\b|0\.0123\b|\/link\/|0x[\da-f]{4}|\b(equity|available)\b/i;
/** An owner may choose to show a size. */
const CHOSEN = /amounts/;
/** Commands that would end the account that the later commands are to be tried on, or change its language. */
const LAST = /^\/(panic|disconnect|forget|lang|group|venue)\b/;

test.each([
  ['telegram', false],
  ['telegram', true],
  ['discord', false],
] as const)(
  'on %s (bot is a plain member: %s) nothing public holds a balance, a link or a Confirm',
  { timeout: 180_000 },
  async (platform, plainBot) => {
    const { admin: ada, member } = newGroup(world, platform, { plainBot });
    const onlooker = member();
    const alone = world.person(platform, { userId: ada.userId });
    world.hyperliquid.fund((await world.connect(alone)).address, '63100');
    await alone.confirm('/buy 0.0123 BTC');
    expect((await alone.say('/balance')).text).toMatch(PRIVATE);

    const pressed = new Set<string>();
    const everPublic = new Map<string, ReturnType<typeof ada.last>>();
    const faceOf = (message) => JSON.stringify([message.text, message.buttons]);

    /** Takes one step, then presses each kind of button that it brought up, to a depth. */
    async function explore(step: () => Promise<unknown>, path: string, depth: number) {
      const before = new Set(ada.client.seen().map(faceOf));
      await world.sql`update users set rate_count = 0`;
      await step();
      // Taken after every step, since a later edit could cover a leak.
      for (const message of publicOf(onlooker)) everPublic.set(faceOf(message), message);
      const fresh = depth > 0 ? ada.client.seen().filter((message) => !before.has(faceOf(message))) : [];
      for (const message of fresh) {
        for (const { label, data } of message.buttons) {
          const kind = `${path} ${label.replace(/[\d,.]+/g, '')}`;
          if (!data || pressed.has(kind) || CHOSEN.test(label)) continue;
          pressed.add(kind);
          await explore(() => ada.press(message, label), path, depth - 1);
        }
      }
    }

    for (const line of [...LINES].sort((a, b) => Number(LAST.test(a)) - Number(LAST.test(b)))) {
      if (CHOSEN.test(line)) continue;
      await explore(() => ada.say(line), line.split(' ')[0], 2);
    }

    expect([...pressed]).toEqual(expect.arrayContaining(['/buy Confirm', '/price Buy']));
    expect(ada.client.seen().map(faceOf).join()).toContain('/link/');
    expect(everPublic.size).toBeGreaterThan(1);
    for (const [face, { buttons }] of everPublic) {
      expect(face.replace(/"data":"[^"]*"/g, '')).not.toMatch(PRIVATE);
      expect(buttons.filter(({ data }) => /^[cx]:/.test(data ?? ''))).toEqual([]);
    }
  },
);
