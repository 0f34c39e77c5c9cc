import { translator } from '../../cards/i18n.ts';
import { findLanguage } from '../../input/language.ts';
import { LANGUAGES } from '../../lib/strings.ts';
import { updateUser } from '../../users/users.ts';
import { defineCommand } from '../command.ts';

export const lang = defineCommand({
  name: 'lang',
  aliases: ['language'],
  description: 'chat.command.lang',
  examples: ['/lang en'],
  access: 'anyone',
  audience: 'owner',
  options: [{ name: 'language', description: 'chat.option.language', complete: async () => [...LANGUAGES] }],
  parse: (text) => (text ? findLanguage(text) : undefined),
  async run({ db, t, user }, language) {
    if (language) {
      await updateUser(db, user.id, { language });
      return { title: translator(language)('chat.lang.chosen'), tone: 'good' };
    }
    return {
      title: t('chat.lang.title'),
      buttons: [
        LANGUAGES.map((each) => ({ label: translator(each)('chat.lang.name'), run: `/lang ${each}`, replace: true })),
      ],
    };
  },
});
