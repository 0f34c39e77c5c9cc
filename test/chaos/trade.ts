import { PATIENCE, poll, type Trader } from '../faults/deployment.ts';
import type { Ticket } from '../support/tickets.ts';

/** How long a person waits before trying again. It grows, so that a slow machine is not flooded with repeats. */
const fidget = (attempt: number) => Math.min(4000 * 2 ** attempt, 30_000);

/** Asks until a card comes, as an impatient person does. */
export async function ask(trader: Trader, ticket: Ticket, inTime: () => boolean) {
  const before = ticket.messages().length;
  for (let attempt = 0; inTime(); attempt++) {
    await trader.send(ticket.line);
    if (await poll(() => ticket.messages().length > before, fidget(attempt))) return;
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

  for (let attempt = 0; ticket.standing() === 'card' && inTime(); attempt++) {
    // Asking twice can leave two cards. Another is pressed only once this one has expired unconfirmed.
    if (!isStillThere()) card = ticket.shown();
    const lapsed = lapses();
    const answers = await Promise.all(
      Array.from({ length: attempt === 0 ? taps : 1 }, () => trader.press(card, 'Confirm')),
    );
    // Telegram repeats an update that it got no 2xx for. Discord does not.
    if (trader.platform === 'telegram' && answers.some(({ ok }) => !ok)) await trader.redeliver();
    await poll(() => !isStillThere(), fidget(attempt));
    // Some other answer has covered the card. If it was confirmed, its receipt is yet to come.
    await poll(() => ticket.standing() !== 'none', PATIENCE / 2);
    // The card expired unconfirmed, and a fresh one could not be made or shown.
    if (ticket.standing() === 'none' || (lapses() > lapsed && isStillThere())) {
      await ask(trader, ticket, inTime);
      card = ticket.shown();
    }
  }
}
