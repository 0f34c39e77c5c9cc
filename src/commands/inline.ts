import { problemText } from '../cards/problem.ts';
import type { Reply } from '../chat/request.ts';
import type { Context } from './command.ts';
import { answer } from './dispatch.ts';
import { price } from './market/price.ts';

/** A price card for the user to send into any chat. It has no buttons: we could not tell whose rules they are under. */
export async function answerInline(context: Context, text: string): Promise<Reply> {
  try {
    const { title, rows } = await price.run(context, price.parse?.(text) ?? {});
    return await answer(context, { title, rows }, 'anyone');
  } catch (error) {
    // Most of these are a market that is half typed.
    if (!problemText(context.t, error)) context.log.error({ err: error }, 'inline price failed');
    return { type: 'none', language: context.language };
  }
}
