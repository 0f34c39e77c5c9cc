import type { Client, Seen } from './client.ts';

/** A client whose every step waits until the bot has done all that it is going to do. */
export function asPerson<C extends Client>(client: C, idle: () => Promise<void>) {
  const last = (): Seen => client.seen().at(-1) ?? { text: '', buttons: [], public: false };

  async function after(update: Promise<Response>) {
    const response = await update;
    if (!response.ok) throw new Error(`The webhook answered ${response.status}.`);
    await idle();
    return last();
  }

  const say = (line: string) => after(client.send(line));
  const press = (message: Seen, label: string) => after(client.press(message, label));

  return {
    id: client.id,
    client,
    last,
    say,
    press,
    /** Asks for a card and confirms it. Gives the receipt. */
    async confirm(line: string) {
      const card = await say(line);
      if (!card.buttons.some(({ label }) => label === 'Confirm')) throw new Error(`No card for ${line}: ${card.text}`);
      return press(card, 'Confirm');
    },
  };
}

export const labels = (message: Seen) => message.buttons.map(({ label }) => label);

/** The link page's address, from a button or from the text. */
export function linkIn(message: Seen): string {
  const [url] =
    /https?:\/\/\S+\/link\/[\w-]+/.exec([message.text, ...message.buttons.map(({ url }) => url)].join(' ')) ?? [];
  if (!url) throw new Error(`No link in: ${message.text}`);
  return url;
}
