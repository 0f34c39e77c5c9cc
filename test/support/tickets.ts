import Big from 'big.js';
import type { Executed } from '../fakes/venue.ts';
import type { Seen } from './client.ts';

export interface Extras {
  leverage?: boolean;
  stop?: boolean;
}

/** All that the judge knows of a trader: what their chat shows, and what the venue has run for them. */
export interface Witness {
  seen(): Seen[];
  executed(): Executed[];
}

export type Ticket = ReturnType<typeof newTicket>;
export type Fault = 'doubled' | 'lost' | 'misreported';

/** Leverage runs from 2x to 19x, below the venue's default. */
export const TICKETS_PER_TRADER = 18;

const STANDINGS = [
  ['card', /Valid for \d+ s/],
  ['checking', /Checking with the venue|· (checking|not placed yet)/],
  ['filled', /Filled · bought/],
  ['notPlaced', /Not placed/],
] as const;

const standingOf = (text: string) => STANDINGS.find(([, pattern]) => pattern.test(text))?.[0] ?? 'unreadable';

/**
 * One order that a trader means to place. Its size, leverage and stop come from its `number`, so that the venue's
 * record and the chat can both be matched to it without the bot's own tables.
 */
export function newTicket(trader: Witness, number: number, extras: Extras = {}) {
  const size = Big(number).times('0.0001').plus('0.0101').toFixed();
  const leverage = 2 + number;
  const stop = String(3000 + number);
  const mention = new RegExp(`(Buy|bought) ${size.replace('.', '\\.')} ETH`);
  const everShown = new Set<string>();

  function messages() {
    const found = trader.seen().filter(({ text }) => mention.test(text));
    for (const { text } of found) everShown.add(text);
    return found;
  }

  /** A receipt that came as a new message outranks the card or the interim receipt that it could not replace. */
  function shown() {
    const all = messages();
    const lastOf = (...standings: string[]) => all.findLast(({ text }) => standings.includes(standingOf(text)));
    return lastOf('filled', 'notPlaced') ?? lastOf('checking') ?? all.at(-1);
  }

  function standing() {
    const message = shown();
    return message ? standingOf(message.text) : 'none';
  }

  function ran() {
    const all = trader.executed();
    return {
      orders: all.filter((each) => each.type === 'order' && each.size === size),
      stops: all.filter((each) => each.type === 'trigger' && each.triggerPrice === stop),
      leverages: all.filter((each) => each.type === 'leverage' && each.leverage === leverage),
    };
  }

  /** How the promise is broken, once the bot has had time to finish. */
  function faults(): Fault[] {
    const { orders, stops, leverages } = ran();
    const now = standing();
    const traded = orders.some(({ filled }) => filled === size);

    function isFalse(text: string) {
      const said = standingOf(text);
      if (said === 'notPlaced') {
        const leverageAsSaid = text.includes(`does not show ${leverage}x`)
          ? trader.executed().findLast(({ type }) => type === 'leverage')?.leverage !== leverage
          : /leverage to \d+x: done/.test(text) === leverages.length > 0;
        return orders.length + stops.length > 0 || !leverageAsSaid;
      }
      if (said !== 'filled') return said === 'unreadable';
      const stopAsSaid = stops.length > 0 ? /· placed/.test(text) : !extras.stop || text.includes('UNPROTECTED');
      return !traded || !stopAsSaid || (extras.leverage === true && leverages.length === 0);
    }

    const verdicts = {
      doubled: [orders, stops, leverages].some((actions) => actions.length > 1),
      lost: now === 'checking' || ((now === 'card' || now === 'none') && orders.length + leverages.length > 0),
      misreported: [...everShown].some(isFalse),
    };
    return (Object.keys(verdicts) as Fault[]).filter((fault) => verdicts[fault]);
  }

  return {
    line: `/long ETH ${size} ETH${extras.leverage ? ` ${leverage}x` : ''}${extras.stop ? ` sl ${stop}` : ''}`,
    messages,
    shown,
    standing,
    ran,
    faults,
    hasReceipt: () => ['filled', 'notPlaced'].includes(standing()),
    /** For the message of a failure. */
    evidence: () =>
      JSON.stringify(
        {
          chat: trader
            .seen()
            .map(({ text }) => text.split('\n')[0])
            .join(' | '),
          now: messages().map(({ text }) => text),
          ever: [...everShown],
          ...ran(),
        },
        null,
        1,
      ),
  };
}
