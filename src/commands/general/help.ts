import type { Card } from '../../cards/card.ts';
import type { Translate } from '../../cards/i18n.ts';
import { inRows } from '../../cards/pages.ts';
import { fold } from '../../input/normalize.ts';
import { Problem } from '../../lib/problem.ts';
import { type Command, defineCommand, findCommand, type Section } from '../command.ts';

/** All that a new trader needs. */
const FIRST = ['buy', 'sell', 'positions', 'close', 'price', 'connect'];

/** `sections` is a function because this command is in one of them. */
export const helpCommand = (sections: () => Section[]): Command<string> =>
  defineCommand({
    name: 'help',
    description: 'chat.command.help',
    examples: ['/help', '/help buy'],
    access: 'anyone',
    audience: 'anyone',
    options: [{ name: 'command', description: 'chat.option.command' }],
    parse: (text) => fold(text).toLowerCase().replace(/^\//, ''),
    async run({ t }, topic) {
      const all = sections();
      const commands = all.flatMap((section) => section.commands).filter((command) => !command.internal);
      const section = all.find(({ name }) => `#${name}` === topic);
      const command = findCommand(commands, topic);
      if (command) return commandCard(t, command);
      if (topic && !section) throw new Problem('chat.problem.unknownCommand', { name: topic });

      const listed = section
        ? section.commands.filter((each) => !each.internal)
        : FIRST.flatMap((name) => findCommand(commands, name) ?? []);
      return {
        title: t(section ? `chat.section.${section.name}` : 'chat.help.title'),
        items: listed.map((each) => ({ title: each.examples?.[0] ?? `/${each.name}`, lines: [t(each.description)] })),
        notes: [t('chat.help.more')],
        buttons: inRows(
          all.map(({ name }) => ({ label: t(`chat.section.${name}`), run: `/help #${name}`, replace: true })),
        ),
      };
    },
  });

const commandCard = (t: Translate, { name, description, options = [], examples = [] }: Command): Card => ({
  title: `/${name} · ${t(description)}`,
  rows: options.map((option) => [option.keyword ?? option.name, t(option.description)]),
  items: examples.length > 0 ? [{ title: t('chat.help.examples'), lines: examples }] : [],
});
