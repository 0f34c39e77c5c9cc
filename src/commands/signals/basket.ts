import { translator } from '../../cards/i18n.ts';
import { basketCard } from '../../cards/signals.ts';
import { normalize } from '../../input/normalize.ts';
import { Problem } from '../../lib/problem.ts';
import { LANGUAGES } from '../../lib/strings.ts';
import { PROFILES, type Profile, profileOf } from '../../signals/basket.ts';
import { type Coin, findCoin } from '../../signals/coins.ts';
import { scoreOf } from '../../signals/snapshot.ts';
import { chooseKey } from '../../trading/desk.ts';
import { findGuard } from '../../trading/guard.ts';
import { type Context, defineCommand } from '../command.ts';
import { coinOption, withScores } from './shared.ts';

export const basket = defineCommand({
  name: 'basket',
  description: 'signals.command.basket',
  examples: ['/basket', '/basket SOL chill'],
  access: 'trader',
  audience: 'owner',
  options: [coinOption, { name: 'profile', description: 'signals.option.profile' }],
  parse: parseBasket,
  run: (context, { coin = 'BTC', profile }) =>
    withScores(context, async (snapshot) =>
      basketCard(context.t, snapshot, scoreOf(snapshot, coin), profile ?? (await ownProfile(context))),
    ),
});

async function ownProfile(context: Context): Promise<Profile> {
  const guard = await findGuard(context.db, await chooseKey(context, context.user));
  return profileOf(guard?.share);
}

const squeeze = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');

/** A coin and a profile in either order. A profile goes by the name of its /limits preset, in any language. */
function parseBasket(text: string): { coin?: Coin; profile?: Profile } {
  const words = normalize(text).split(/[\s,]+/);
  const named = words.find(findCoin);
  const typed = words.filter((word) => word !== named).join(' ');
  const profile = PROFILES.find((each) =>
    LANGUAGES.some((language) => squeeze(translator(language)(`limits.preset.${each}`)) === squeeze(typed)),
  );
  if (typed && !profile) throw new Problem('signals.problem.basket', { typed });
  return { coin: findCoin(named ?? ''), profile };
}
