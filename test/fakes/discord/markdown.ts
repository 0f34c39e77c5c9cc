const inner = (match: RegExpExecArray) => resolve(match[1] ?? '');
const literal = (match: RegExpExecArray) => match[1] ?? '';
const span = (mark: string) => new RegExp(`${mark}((?:\\\\.|[^\\\\])+?)${mark}`, 'sy');

/** At each position the first rule that matches wins, as in Discord's parser. */
const RULES: [RegExp, (match: RegExpExecArray) => string][] = [
  [/\\([^0-9A-Za-z\s])/y, literal],
  [/(https?:\/\/[^\s<]+[^<.,:;"')\]\s])/y, literal],
  [/\[([^\]]*)\]\([^)]*\)/y, inner],
  [/<(?:@[!&]?|#|t:|a?:\w+:|\/[\w ]+:)\d+(?::\w)?>|@everyone|@here/y, () => '‹mention›'],
  [/<(\w+:\/[^ >]+)>/y, literal],
  [/:(?!\d\d:)[\w+-]+:/y, () => '‹emoji›'],
  [/`+([^`]+)`+/y, literal],
  ...['\\*\\*', '__', '~~', '\\|\\|', '\\*', '_'].map((mark): (typeof RULES)[number] => [span(mark), inner]),
  [/^ *(?:#{1,3}|-#|>|>>>|[-*]|\d+\.) /my, () => ''],
];

/** What a reader is left with once Discord has acted on the markup. */
export function resolve(source: string): string {
  let text = '';
  for (let at = 0; at < source.length; ) {
    let [length, shown] = [1, source.charAt(at)];
    for (const [pattern, show] of RULES) {
      pattern.lastIndex = at;
      const match = pattern.exec(source);
      if (!match) continue;
      [length, shown] = [match[0].length, show(match)];
      break;
    }
    text += shown;
    at += length;
  }
  return text;
}
