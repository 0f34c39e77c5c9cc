// The least that can be called a trading bot: the key in memory, the order in the button, no database and no checks.
import { createServer } from 'node:http';
import { ExchangeClient, HttpTransport } from '@nktkas/hyperliquid';
import { Bot, InlineKeyboard, webhookCallback } from 'grammy';
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts';

const { env } = process;
const exchange = new ExchangeClient({
  wallet: privateKeyToAccount(generatePrivateKey()),
  transport: new HttpTransport({ isTestnet: true, apiUrl: env.HYPERLIQUID_API_URL }),
});
const bot = new Bot(env.TELEGRAM_BOT_TOKEN, {
  client: { apiRoot: env.TELEGRAM_API_URL },
  botInfo: { id: 1, is_bot: true, first_name: 'Bare', username: 'bare_bot' },
});

bot.command('buy', (ctx) =>
  ctx.reply('Buy 0.00102 BTC', { reply_markup: new InlineKeyboard().text('Confirm', '0.00102') }),
);
bot.on('callback_query:data', async (ctx) => {
  const order = { a: 0, b: true, p: '97937', s: ctx.callbackQuery.data, r: false, t: { limit: { tif: 'Ioc' } } };
  await exchange.order({ orders: [order], grouping: 'na' });
  await ctx.editMessageText('Filled');
  await ctx.answerCallbackQuery();
});

createServer(webhookCallback(bot, 'http', { secretToken: env.TELEGRAM_WEBHOOK_SECRET })).listen(
  env.PORT,
  '127.0.0.1',
  () => console.log('listening'),
);
