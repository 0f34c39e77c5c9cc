/** Discord shows such an address as it stands, and would take a backslash for a part of it. */
const ADDRESS = /https?:\/\/[a-z0-9][\w.~:/?#&=%+-]*(?=\s|$)/;

const MARKUP = [
  /[\\*_~`|[\]<]/,
  /@(?=everyone|here)/,
  // Any other address, and the name of an emoji. The minutes of a time are neither.
  /:(?=\/\/|(?!\d\d:)[\w+-]+:)/,
  // Headings, quotes, small print and lists.
  /(?<=^\s*)(?:[#>]|-(?=[\s#]|$))/,
  /(?<=^\s*\d+)\.(?=\s|$)/,
];

const SPECIAL = new RegExp(`(${ADDRESS.source})|${MARKUP.map((rule) => rule.source).join('|')}`, 'gm');

/** Makes Discord show `text` as it is. The result is at most twice as long. */
export const escapeMarkdown = (text: string): string =>
  text.replace(SPECIAL, (match, address) => address ?? `\\${match}`);
