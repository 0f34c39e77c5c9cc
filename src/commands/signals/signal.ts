import { renderPng } from '../../cards/chart/png.ts';
import { signalCard } from '../../cards/signals.ts';
import { scorePicture } from '../../cards/signals-picture.ts';
import { explanation } from '../../cards/signals-text.ts';
import { reword } from '../../signals/reword.ts';
import { scoreOf } from '../../signals/snapshot.ts';
import { defineCommand } from '../command.ts';
import { coinOption, parseCoin, withScores } from './shared.ts';

export const signal = defineCommand({
  name: 'signal',
  description: 'signals.command.signal',
  examples: ['/signal BTC'],
  access: 'anyone',
  audience: 'anyone',
  options: [coinOption],
  parse: parseCoin,
  run: (context, coin = 'BTC') =>
    withScores(context, async (snapshot) => {
      const { t, language, config } = context;
      const score = scoreOf(snapshot, coin);
      const [png, reworded] = await Promise.all([
        renderPng(scorePicture(score, snapshot.generatedAt)),
        score.score === null ? undefined : reword(context, explanation(t, score), language),
      ]);
      // Telegram refuses a button that leads to localhost.
      const url = config.publicUrl?.startsWith('https:') ? `${config.publicUrl}/asset/${coin}` : undefined;
      return signalCard(t, snapshot, score, { png, reworded, url });
    }),
});
