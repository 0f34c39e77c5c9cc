import type { MenuEntry } from '../chat/request.ts';
import type { Config } from '../config/config.ts';
import type { Finding, Host, Listener } from '../platforms/host.ts';

/** A chat platform, as its operator sees it. */
interface Platform {
  name: string;
  listen(host: Host): Promise<Listener>;
  register(menu: MenuEntry[]): Promise<void>;
  inspect(): Promise<Finding[]>;
}

/** Those that have a token. */
export function platformsOf({
  telegram,
  discord,
  publicUrl,
}: Pick<Config, 'telegram' | 'discord' | 'publicUrl'>): Platform[] {
  const platforms: Platform[] = [];
  if (telegram) {
    const registry = () => import('../platforms/telegram/register.ts');
    platforms.push({
      name: 'Telegram',
      listen: async (host) => (await import('../platforms/telegram/listen.ts')).listen(telegram, host),
      register: async (menu) => (await registry()).register(telegram, menu, publicUrl),
      inspect: async () => (await registry()).inspect(telegram, publicUrl),
    });
  }
  if (discord) {
    const registry = () => import('../platforms/discord/register.ts');
    platforms.push({
      name: 'Discord',
      listen: async (host) => (await import('../platforms/discord/listen.ts')).listen(discord, host),
      register: async (menu) => (await registry()).register(discord, menu, publicUrl),
      inspect: async () => (await registry()).inspect(discord, publicUrl),
    });
  }
  return platforms;
}
