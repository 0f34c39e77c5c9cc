import { type Context, Hono } from 'hono';
import { languageDetector } from 'hono/language';
import { languageOf, translator } from '../../cards/i18n.ts';
import { memo } from '../../lib/memo.ts';
import { LANGUAGES } from '../../lib/strings.ts';
import { iso, MINUTE } from '../../lib/time.ts';
import type { Services } from '../../services.ts';
import { COINS, findCoin } from '../../signals/coins.ts';
import { NO_INPUTS, scoreCoin } from '../../signals/score.ts';
import { readHistory, readSnapshot } from '../../signals/snapshot.ts';
import { assetPage } from './asset.ts';
import { bubblesPage } from './bubbles.ts';
import { homePage } from './home.ts';
import { findInvites, type Invites } from './invites.ts';
import { absencePage, missingPage, POLICY, type View } from './layout.ts';
import { methodPage } from './method.ts';

export function scoreRoutes(services: Services): Hono {
  const app = new Hono({ strict: false });
  const invites = memo<Invites>(services.clock, 10 * MINUTE);

  app.onError((error) => {
    // For the outer app, which logs it.
    throw error;
  });
  app.use(
    languageDetector({ order: ['header'], caches: false, supportedLanguages: [...LANGUAGES], fallbackLanguage: 'en' }),
  );
  app.use(async (c, next) => {
    await next();
    c.header('cache-control', 'public, max-age=60, s-maxage=60');
    c.header('x-content-type-options', 'nosniff');
    if (c.req.path.startsWith('/api/')) c.header('access-control-allow-origin', '*');
    else {
      c.header('content-security-policy', POLICY);
      c.header('vary', 'accept-language');
    }
  });

  app.get('/', async (c) => {
    const links = await invites('', () => findInvites(services));
    return c.html(homePage(viewOf(c), links, services.config.network));
  });
  app.get('/how-it-works', (c) => c.html(methodPage(viewOf(c))));
  app.get('/bubbles', async (c) => {
    const snapshot = await readSnapshot(services);
    return c.html(typeof snapshot === 'string' ? absencePage(viewOf(c), snapshot) : bubblesPage(viewOf(c), snapshot));
  });
  app.get('/asset/:symbol', async (c) => {
    const coin = findCoin(c.req.param('symbol'));
    if (!coin) return c.notFound();
    const [snapshot, history] = await Promise.all([readSnapshot(services), readHistory(services, coin)]);
    const view = viewOf(c);
    return c.html(
      typeof snapshot === 'string' ? absencePage(view, snapshot) : assetPage(view, snapshot, coin, history),
    );
  });

  app.get('/api/scores', async (c) => {
    const snapshot = await readSnapshot(services);
    if (typeof snapshot !== 'string')
      return c.json({ generated_at: iso(snapshot.generatedAt), scores: snapshot.scores });
    const t = translator('en');
    return c.json({
      generated_at: null,
      scores: COINS.map((coin) => scoreCoin(coin, NO_INPUTS, services.clock())),
      notice: `${t(`signals.${snapshot}.title`)}. ${t(`signals.${snapshot}.note`)}`,
    });
  });
  app.get('/api/scores/:symbol/history', async (c) => {
    const symbol = findCoin(c.req.param('symbol'));
    return symbol ? c.json({ symbol, history: await readHistory(services, symbol) }) : c.notFound();
  });

  app.notFound((c) =>
    c.req.path.startsWith('/api/')
      ? c.json({ error: `Use GET /api/scores, or /api/scores/SYMBOL/history with one of ${COINS.join(', ')}.` }, 404)
      : c.html(missingPage(viewOf(c)), 404),
  );
  return app;
}

function viewOf(c: Context): View {
  const language = languageOf(c.get('language'));
  return { language, t: translator(language), path: c.req.path };
}
