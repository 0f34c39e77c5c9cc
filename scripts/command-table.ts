// Writes docs/commands.md from the commands' declarations: npm run docs
import { writeFileSync } from 'node:fs';
import { translator } from '../src/cards/i18n.ts';
import type { Command } from '../src/commands/command.ts';
import { SECTIONS } from '../src/commands/index.ts';

const t = translator('en');
const code = (texts: string[]): string => texts.map((text) => `\`${text}\``).join(', ');
const WHO = { owner: 'Private', anyone: 'Public', group: 'Public' };

function row({ name, aliases = [], description, examples = [], access, audience }: Command): string {
  const names = code([name, ...aliases].map((each) => `/${each}`));
  const shown = code(examples.filter((example) => example !== `/${name}`));
  return `| ${names} | ${t(description)} | ${shown} | ${access === 'admin' ? 'Admins only' : WHO[audience]} |`;
}

const sections = SECTIONS.map(({ name, commands }) =>
  [
    `## ${t(`chat.section.${name}`)}\n`,
    '| Command | What it does | Examples | In a group |',
    '| --- | --- | --- | --- |',
    ...commands.filter((command) => !command.internal).map(row),
  ].join('\n'),
);

const intro = `# Commands

The same commands work in Telegram, Discord and the terminal. On Discord their arguments are named options.
A private answer is seen only by the person who asked. \`npm run docs\` writes this page from the code.`;

writeFileSync('docs/commands.md', `${[intro, ...sections].join('\n\n')}\n`);
