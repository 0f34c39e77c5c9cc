/** All text on a card is plain. Each platform escapes it, once. */
export type Row = [label: string, value: string];

interface Label {
  label: string;
  style?: 'success' | 'danger' | 'primary';
}

/** Runs a command line as if the presser had typed it. The line stays in the database. */
export interface RunButton extends Label {
  run: string;
  /** The answer takes the place of this card. */
  replace?: boolean;
  /** Anyone may press it, as themselves. Otherwise only the person that the card was made for. */
  shared?: boolean;
}

export type LinkButton = Label & { url: string };
export type Button = RunButton | LinkButton | (Label & { confirm: string }) | (Label & { dismiss: string });

/** One entry of a list. A list of any length is paged between entries. */
export interface Item {
  title: string;
  lines?: string[];
  button?: Button;
}

export interface Attachment {
  kind: 'image' | 'file';
  /** With its extension. */
  name: string;
  bytes: Uint8Array;
}

/** An answer, before it belongs to any platform. Its parts are shown in this order. */
export interface Card {
  title: string;
  tone?: 'good' | 'bad' | 'warning';
  rows?: Row[];
  items?: Item[];
  notes?: string[];
  /** At most five rows of five; a card with items keeps to one row. */
  buttons?: Button[][];
  attachment?: Attachment;
}

/** `data` is at most 64 of `a-z0-9:`, and comes back in the press. */
export type MessageButton = LinkButton | (Label & { data: string });

/**
 * One page of a card, ready for a platform: at most 1,900 characters (900 with an attachment) and five rows of five
 * buttons.
 */
export interface Message {
  title: string;
  tone?: Card['tone'];
  rows: Row[];
  items: Omit<Item, 'button'>[];
  notes: string[];
  buttons: MessageButton[][];
  attachment?: Attachment;
}
