import type { Card } from '../../cards/card.ts';
import { commandsCard, noGroupCard, type Question, questionCard, settingsCard } from '../../cards/group.ts';
import { markLine, type Place } from '../../chat/place.ts';
import {
  changeGroup,
  channelsAddedBy,
  ensureGroup,
  type Group,
  type GroupSettings,
  manageChannel,
  managedChannel,
  stopManaging,
} from '../../groups/groups.ts';
import { ALWAYS_ON } from '../../groups/rules.ts';
import { meansNone, parseGroupInput, SETTINGS, splitList } from '../../input/group.ts';
import { findLanguage } from '../../input/language.ts';
import { findMarket } from '../../input/market.ts';
import { parseLeverage } from '../../input/values.ts';
import { parseTimeZone } from '../../input/zone.ts';
import { Problem } from '../../lib/problem.ts';
import { priceVenue } from '../../trading/desk.ts';
import { isReachable } from '../../users/reach.ts';
import { requireMarket } from '../arguments.ts';
import { type Context, defineCommand, findCommand } from '../command.ts';

export const group = defineCommand({
  name: 'group',
  description: 'groups.command.group',
  examples: ['/group', '/group zone Tokyo', '/group markets BTC ETH SOL', '/group leverage 10x', '/group off reset'],
  access: 'admin',
  audience: 'owner',
  options: [
    {
      name: 'setting',
      description: 'groups.option.setting',
      complete: async (_services, _user, typed) =>
        SETTINGS.filter((setting) => setting !== 'done' && setting.startsWith(typed.toLowerCase())),
    },
    { name: 'value', description: 'groups.option.value' },
  ],
  parse: parseGroupInput,

  async run(context, { setting, value }) {
    const { db, t, user, group: place } = context;
    if (setting === 'manage') return manage(context, value);
    if (setting === 'done') {
      await stopManaging(db, user.id);
      return { title: t('groups.channel.done') };
    }
    if (!place) return noGroupCard(t, context.platform.findChannel && (await channelsAddedBy(db, user.id)));

    const current = await ensureGroup(db, place.id, { title: place.title });
    if (!setting) return overview(context, current, place);
    if (setting === 'commands' || setting === 'on' || setting === 'off') {
      return switchCommands(context, current, setting, value.toLowerCase());
    }
    if (!value) return questionCard(t, current, place.channel, setting);
    const changed = await ensureGroup(db, place.id, await readChange(context, place, setting, value));
    return { ...(await overview(context, changed, place)), tone: 'good' };
  },
});

async function overview({ db, t, user }: Context, group: Group, place: Place): Promise<Card> {
  const card = settingsCard(t, group, place.channel);
  const [reachable, managed] = await Promise.all([
    group.channel === null || isReachable(db, { kind: 'group', id: group.id, channel: group.channel }),
    managedChannel(db, user.id),
  ]);
  const notes = [
    ...(reachable ? [] : [t('groups.settings.unreachable')]),
    ...(card.notes ?? []),
    ...(managed === group.id ? [t('groups.channel.managing')] : []),
  ];
  return { ...card, notes };
}

async function readChange(
  context: Context,
  place: Place,
  setting: Question,
  value: string,
): Promise<Partial<GroupSettings>> {
  const none = meansNone(value);
  switch (setting) {
    case 'language':
      return { language: none ? null : findLanguage(value) };
    case 'zone':
      return { timeZone: none ? 'UTC' : parseTimeZone(value) };
    case 'markets':
      return { markets: none ? null : await findCoins(context, splitList(value)) };
    case 'leverage':
      return { maxLeverage: none ? null : parseLeverage(value) };
    case 'topic':
      if (!none && value.toLowerCase() !== 'here') throw new Problem('groups.ask.topic');
      return { channel: none ? null : (place.channel ?? null) };
  }
}

/** Members trade on venues of their own, so a coin that any of them lists will do. */
async function findCoins(context: Context, names: string[]): Promise<string[]> {
  if (names.length === 0) throw new Problem('groups.ask.markets');
  const { venues } = context;
  const usual = await venues.markets(await priceVenue(context, context.user));
  const others = await Promise.all(venues.ids.map((id) => venues.markets(id).catch(() => [])));
  const coins = names.map((name) => {
    const listing = [usual, ...others].find((markets) => findMarket(markets, name));
    return requireMarket(listing ?? usual, name).base.toUpperCase();
  });
  return [...new Set(coins)];
}

async function switchCommands(
  { db, t, sections }: Context,
  current: Group,
  action: 'commands' | 'on' | 'off',
  value: string,
): Promise<Card> {
  const typeable = sections.flatMap(({ commands }) => commands).filter(({ internal }) => !internal);
  const switches = sections.map(({ name, commands }) => ({
    name,
    label: t(`chat.section.${name}`),
    commands: commands.filter((each) => !each.internal && !ALWAYS_ON.includes(each.name)).map((each) => each.name),
  }));
  if (action === 'commands' || !value) {
    const open = switches.find(({ name }) => name === value);
    return commandsCard(t, current, switches, open);
  }

  const names = splitList(value).flatMap((word) => {
    if (word === 'all') return switches.flatMap(({ commands }) => commands);
    const name = word.replace(/^\/|@.*/g, '');
    const command = findCommand(typeable, name);
    if (!command) throw new Problem('chat.problem.unknownCommand', { name });
    if (action === 'off' && ALWAYS_ON.includes(command.name)) throw new Problem('groups.settings.alwaysOn', { name });
    return command.name;
  });
  const changed = await changeGroup(db, current.id, ({ commandsOff }) => ({
    commandsOff: [...new Set([...commandsOff, ...names])].filter((name) => action === 'off' || !names.includes(name)),
  }));
  const open = switches.find(({ commands }) => names.every((name) => commands.includes(name)));
  return commandsCard(t, changed, switches, open);
}

/** A channel's posts have no sender, so its admins speak for it from their private chat. */
async function manage(context: Context, name: string): Promise<Card> {
  const { db, platform, user } = context;
  if (!platform.findChannel) throw new Problem('groups.channel.privateOnly');
  const place = await platform.findChannel(name);
  if (!place) throw new Problem('groups.channel.notFound', { name });
  const channel = await ensureGroup(db, place.id, { title: place.title });
  await manageChannel(db, user.id, place.id);
  const card = await overview(context, channel, place);
  const buttons = card.buttons?.map((row) =>
    row.map((button) => ('run' in button ? { ...button, run: markLine(place, button.run) } : button)),
  );
  return { ...card, buttons };
}
