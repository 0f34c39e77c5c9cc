import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { clearLine, createInterface, cursorTo, type Interface } from 'node:readline';
import type { Attachment, Message } from '../../cards/card.ts';
import type { Messenger } from '../../chat/messenger.ts';
import { harmless, type Pressable, pressables, render } from './render.ts';

export interface Streams {
  input: NodeJS.ReadableStream & { isTTY?: boolean };
  output: NodeJS.WritableStream;
}

/** The terminal as a chat window: it shows messages, remembers their buttons and reads lines. */
export interface Screen {
  messenger: Messenger;
  /** Someone is typing. Otherwise the lines are piped in. */
  interactive: boolean;
  say(text: string): void;
  show(message: Message): void;
  /** The buttons of the latest messages that had any, newest first. */
  keypads: Pressable[][];
  /** Ends with the input, on Ctrl-C, or when `stop` is signalled. */
  lines(stop: AbortSignal): AsyncIterable<string>;
}

const REMEMBERED = 20;

export function createScreen({ input, output }: Streams): Screen {
  const interactive = input.isTTY === true;
  const keypads: Pressable[][] = [];
  let prompting: Interface | undefined;
  let folder: string | undefined;
  let saved = 0;

  function say(text: string): void {
    // A notice may arrive while a line is half typed.
    if (prompting) {
      clearLine(output, 0);
      cursorTo(output, 0);
    }
    output.write(`${harmless(text)}\n\n`);
    prompting?.prompt(true);
  }

  function save({ name, bytes }: Attachment): string {
    folder ??= mkdtempSync(join(tmpdir(), 'outcry-'));
    const path = join(folder, `${++saved}-${name.replace(/[^\w.-]/g, '_')}`);
    writeFileSync(path, bytes);
    return path;
  }

  function show(message: Message): void {
    if (pressables(message).length > 0) keypads.unshift(pressables(message));
    keypads.splice(REMEMBERED);
    say(render(message, message.attachment ? [save(message.attachment)] : []));
  }

  async function* lines(stop: AbortSignal): AsyncIterable<string> {
    const reader = createInterface({ input, output: interactive ? output : undefined, signal: stop });
    let open = true;
    reader.once('close', () => {
      open = false;
      prompting = undefined;
    });
    function prompt(): void {
      prompting = interactive && open ? reader : undefined;
      prompting?.prompt();
    }

    prompt();
    for await (const line of reader) {
      if (stop.aborted) break;
      prompting = undefined;
      yield line;
      prompt();
    }
  }

  const deliver = async (_where: unknown, message: Message): Promise<void> => show(message);
  return { messenger: { send: deliver, edit: deliver }, interactive, say, show, keypads, lines };
}
