/** What the Bot API accepts in a message: https://core.telegram.org/bots/api#html-style */

export class Refusal extends Error {
  constructor(
    readonly code: number,
    description: string,
    readonly parameters?: object,
  ) {
    super(description);
  }
}

export const bad = (reason: string) => new Refusal(400, `Bad Request: ${reason}`);

const TAGS = 'b strong i em u ins s strike del a code pre blockquote tg-spoiler tg-time tg-emoji'.split(' ');
const ENTITIES = { '&lt;': '<', '&gt;': '>', '&amp;': '&', '&quot;': '"' };
const ACTIONS = ['url', 'callback_data', 'web_app', 'login_url', 'switch_inline_query', 'copy_text', 'pay'];
const DETECTED = /(?<!\w)@\w{4,}|\w+:\/\/\S+|[\w-]+(?:\.[a-z]{2,})+\S*/gi;

/** The text as it is shown, and `live`: each name that it pings and each address that it links. */
export function parseHtml(html: string) {
  const open: string[] = [];
  let text = '';
  let outsideCode = '';
  const links: string[] = [];
  for (const [token, closing, tag, attributes] of html.matchAll(/<(\/?)([\w-]+)([^<>]*)>|&#?\w+;|[\s\S]/g)) {
    if (tag) {
      if (!TAGS.includes(tag)) throw bad(`can't parse entities: Unsupported start tag "${tag}"`);
      if (closing && open.pop() !== tag) throw bad(`can't parse entities: Unmatched end tag "${tag}"`);
      if (closing) continue;
      if (open.includes('code') || (tag === 'code' && open.some((outer) => outer !== 'pre'))) {
        throw bad("can't parse entities: code cannot be nested");
      }
      open.push(tag);
      if (tag === 'a') links.push(/href="([^"]*)"/.exec(attributes)?.[1] ?? '');
      continue;
    }
    const numeric = /^&#(\d+);$/.exec(token);
    const shown = numeric ? String.fromCodePoint(Number(numeric[1])) : ENTITIES[token];
    if (!shown && /^[<>&]/.test(token)) throw bad(`can't parse entities: Unescaped "${token}"`);
    text += shown ?? token;
    outsideCode += open.includes('code') || open.includes('pre') ? ' ' : (shown ?? token);
  }
  if (open.length > 0) throw bad(`can't parse entities: Can't find end tag corresponding to start tag "${open[0]}"`);
  return { text, live: [...links, ...(outsideCode.match(DETECTED) ?? [])] };
}

export function readContent(source = '', { parse_mode, reply_markup }, attachment?) {
  if (parse_mode && parse_mode !== 'HTML') throw bad('unsupported parse_mode');
  if (/\p{Cs}/u.test(source)) throw bad('strings must be encoded in UTF-8');
  const { text, live } = parse_mode ? parseHtml(source) : { text: source, live: source.match(DETECTED) ?? [] };
  if (!attachment && !text.trim()) throw bad('message text is empty');
  if (attachment && text.length > 1024) throw bad('message caption is too long');
  if (text.length > 4096) throw bad('message is too long');
  const keyboard = reply_markup?.inline_keyboard ?? [];
  for (const button of keyboard.flat()) checkButton(button);
  return { source, text, live, keyboard, attachment };
}

function checkButton(button) {
  if (!button.text) throw bad("can't parse inline keyboard button: Text is empty");
  if (ACTIONS.filter((action) => action in button).length !== 1) {
    throw bad("can't parse inline keyboard button: a button needs exactly one action");
  }
  if (button.style && !['success', 'danger', 'primary'].includes(button.style)) throw bad('invalid button style');
  if ('callback_data' in button && (!button.callback_data || Buffer.byteLength(button.callback_data) > 64)) {
    throw bad('BUTTON_DATA_INVALID');
  }
  if ('url' in button && !/^https:\/\/(?!127\.)[\w-]+(\.[\w-]+)+(:\d+)?([/?#]|$)/.test(button.url)) {
    throw bad(`inline keyboard button URL '${button.url}' is invalid: Wrong HTTP URL`);
  }
}

const STRINGS = ['text', 'caption', 'photo', 'document', 'parse_mode'];

/** A request's parameters and uploads, from JSON or from a multipart form, whose other fields hold JSON. */
export function decodeBody(contentType = '', body: Buffer) {
  const boundary = /boundary=(.+)$/.exec(contentType)?.[1];
  const files = new Map<string, { name: string; bytes: Uint8Array }>();
  if (!boundary) return { params: body.length > 0 ? JSON.parse(body.toString()) : {}, files };

  const params = {};
  for (const part of `\r\n${body.toString('latin1')}`.split(`\r\n--${boundary}`).slice(1, -1)) {
    const split = part.indexOf('\r\n\r\n');
    const head = Buffer.from(part.slice(0, split), 'latin1').toString();
    const bytes = Buffer.from(part.slice(split + 4), 'latin1');
    const field = /\bname="([^"]+)"/.exec(head)?.[1] ?? '';
    const name = /filename="?([^";\s]+)/.exec(head)?.[1];
    if (name) files.set(`attach://${field}`, { name, bytes: new Uint8Array(bytes) });
    else params[field] = STRINGS.includes(field) ? bytes.toString() : JSON.parse(bytes.toString());
  }
  return { params, files };
}
