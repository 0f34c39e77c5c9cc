import { poll, type Trader } from '../faults/deployment.ts';
import type { Ticket } from '../support/tickets.ts';

/** How long a person waits for something to happen before trying again, in milliseconds. */
const FIDGET = 3000;

/** Asks until a card comes, as an impatient person does. */
export async function ask(trader: Trader, ticket: Ticket, inTime: () => boolean) {
  const before = ticket.messages().length;
  while (inTime()) {
    await trader.send(ticket.line);
    if (await poll(() => ticket.messages().length > before, FIDGET)) return;
  }
}

/**
 * Presses Confirm `taps` times at once, and again every few seconds until the card gives way to a receipt. A press
 * that a dying instance swallowed is thus made again, and any card still there at the end has lost its receipt.
 */
export async function confirm(trader: Trader, ticket: Ticket, taps: number, inTime: () => boolean) {
  const lapses = () => trader.toasts().filter((text) => text.includes('has expired')).length;
  let card = ticket.shown();
  const isStillThere = () => ticket.messages().some(({ buttons }) => buttons[0]?.data === card.buttons[0].data);

  for (let times = taps; ticket.standing() === 'card' && inTime(); times = 1) {
    // Asking twice can leave two cards. Another is pressed only once this one has expired unconfirmed.
    if (!isStillThere()) card = ticket.shown();
    const lapsed = lapses();
    const answers = await Promise.all(Array.from({ length: times }, () => trader.press(card, 'Confirm')));
    // Telegram repeats an update that it got no 2xx for. Discord does not.
    if (trader.platform === 'telegram' && answers.some(({ ok }) => !ok)) await trader.redeliver();
    await poll(() => !isStillThere(), FIDGET);
    if (lapses() > lapsed && isStillThere()) {
      await ask(trader, ticket, inTime);
      card = ticket.shown();
    }
  }
}
