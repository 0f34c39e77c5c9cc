import { scoreCard, scoresCard } from '../../cards/signals.ts';
import { scoreOf } from '../../signals/snapshot.ts';
import { defineCommand } from '../command.ts';
import { coinOption, parseCoin, withScores } from './shared.ts';

export const score = defineCommand({
  name: 'score',
  aliases: ['scores'],
  description: 'signals.command.score',
  examples: ['/score', '/score ETH'],
  access: 'anyone',
  audience: 'anyone',
  options: [coinOption],
  parse: parseCoin,
  run: (context, coin) =>
    withScores(context, (snapshot) =>
      coin ? scoreCard(context.t, snapshot, scoreOf(snapshot, coin)) : scoresCard(context.t, snapshot),
    ),
});
