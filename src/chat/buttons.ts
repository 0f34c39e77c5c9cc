import { and, eq, gt, lt } from 'drizzle-orm';
import type { Button, Card, Message, MessageButton, RunButton } from '../cards/card.ts';
import { clipLabel, inRows, paginate } from '../cards/pages.ts';
import type { Db } from '../db/connect.ts';
import { cards } from '../db/schema/users.ts';
import type { ChatId } from '../lib/address.ts';
import { randomId } from '../lib/random.ts';
import { DAY } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { markLine, type Place } from './place.ts';

const LIFETIME = 30 * DAY;

export type Audience = 'owner' | 'anyone' | 'group';

/** What a card's buttons stand for. */
export interface StoredCard {
  audience: Audience;
  runs: Pick<RunButton, 'run' | 'replace' | 'shared'>[];
  /** Kept only when there is more than one. */
  pages: Message[];
}

export type Press =
  { type: 'confirm' | 'dismiss'; orderId: string } | { type: 'run' | 'page'; cardId: string; index: number };

/** A client can send any data, so this is only a claim about a row that has yet to be checked. */
export function readPress(data: string): Press | undefined {
  const [, action, id, index] = /^([cxrp]):([0-9a-f]{24})(?::(\d{1,5}))?$/.exec(data) ?? [];
  if (!id) return undefined;
  if (action === 'c' || action === 'x') {
    return index ? undefined : { type: action === 'c' ? 'confirm' : 'dismiss', orderId: id };
  }
  return index ? { type: action === 'r' ? 'run' : 'page', cardId: id, index: Number(index) } : undefined;
}

/** Pages a card, stores what its buttons do, and gives its first page. A notice to a group has no owner. */
export async function publish(
  { db, clock }: Pick<Services, 'db' | 'clock'>,
  card: Card,
  { owner, audience, startedIn }: { owner?: ChatId; audience: Audience; startedIn?: Place },
): Promise<Message> {
  const id = randomId();
  const runs: StoredCard['runs'] = [];
  const encoded = new Map<Button, MessageButton>();

  function encode(button: Button): MessageButton {
    const face = { label: clipLabel(button.label), style: button.style };
    if ('url' in button) return { ...face, url: button.url };
    if ('confirm' in button) return { ...face, data: `c:${button.confirm}` };
    if ('dismiss' in button) return { ...face, data: `x:${button.dismiss}` };
    const { replace, shared } = button;
    const run = markLine(startedIn, button.run);
    const known = encoded.get(button) ?? { ...face, data: `r:${id}:${runs.push({ run, replace, shared }) - 1}` };
    encoded.set(button, known);
    return known;
  }

  const pages = paginate(card).map(({ items, ...page }, index, all): Message => {
    const own = items.flatMap(({ button }) => (button ? [encode(button)] : []));
    const rows = [
      ...inRows(own),
      ...(card.buttons ?? []).map((row) => row.map(encode)),
      turners(id, index, all.length),
    ];
    return {
      ...page,
      tone: card.tone,
      items: items.map(({ title, lines }) => ({ title, lines })),
      buttons: rows.filter((row) => row.length > 0),
    };
  });

  if (runs.length > 0 || pages.length > 1) {
    const content: StoredCard = { audience, runs, pages: pages.length > 1 ? pages : [] };
    await db.insert(cards).values({ id, userId: owner, content, expiresAt: clock() + LIFETIME });
  }
  return { ...(pages[0] as Message), attachment: card.attachment };
}

function turners(id: string, index: number, count: number): MessageButton[] {
  return [
    ...(index > 0 ? [{ label: `‹ ${index}/${count}`, data: `p:${id}:${index - 1}` }] : []),
    ...(index < count - 1 ? [{ label: `${index + 2}/${count} ›`, data: `p:${id}:${index + 1}` }] : []),
  ];
}

export async function findCard(
  db: Db,
  id: string,
  now: number,
): Promise<(StoredCard & { owner?: ChatId }) | undefined> {
  const [row] = await db
    .select()
    .from(cards)
    .where(and(eq(cards.id, id), gt(cards.expiresAt, now)));
  return row && { ...(row.content as StoredCard), owner: row.userId ?? undefined };
}

export async function pruneCards(db: Db, now: number): Promise<void> {
  await db.delete(cards).where(lt(cards.expiresAt, now));
}
