import type { Platform, World } from '../support/world.ts';

let lastId = 5000;

/** A new group. On Telegram the bot is its admin, and so can answer a member unseen, unless `plainBot` is set. */
export function newGroup(world: World, platform: Platform = 'telegram', { plainBot = false } = {}) {
  const id = String(++lastId);
  const chatId = platform === 'telegram' ? `telegram:-${id}` : `discord:${id}`;
  if (platform === 'telegram' && !plainBot) world.telegram.setAdmin(id, world.telegram.bot.id);
  const member = (who = {}, place = {}) => world.person(platform, { ...who, group: { id, ...place } });
  return { id, chatId, member, admin: member({}, { admin: true }) };
}

export const publicOf = (who) => who.client.seen().filter((message) => message.public);
