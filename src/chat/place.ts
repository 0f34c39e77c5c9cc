import type { ChatId } from '../lib/address.ts';

/** A Telegram group or channel or a Discord server, and the forum topic or Discord channel within it. */
export interface Place {
  id: ChatId;
  title?: string;
  channel?: string;
}

const MARK = /^(\w+:[^\s#]+)(?:#(\S+))? (.*)$/s;

/**
 * Marks a command line that we store with the group that it comes from, whose rules then follow it into the private
 * chat. The mark is never read from what a person typed.
 */
export function markLine(place: Place | undefined, line: string): string {
  if (!place || MARK.test(line)) return line;
  return `${place.id}${place.channel ? `#${place.channel}` : ''} ${line}`;
}

export function readMark(stored: string): { place?: Place; line: string } {
  const [, id, channel, line = stored] = MARK.exec(stored) ?? [];
  return { place: id ? { id: id as ChatId, channel } : undefined, line };
}
