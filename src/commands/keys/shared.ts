import type { Button } from '../../cards/card.ts';
import { grantedKeys, type Key } from '../../keys/keys.ts';
import { createLink, LINK_LIFETIME } from '../../keys/links.ts';
import { Problem } from '../../lib/problem.ts';
import { MINUTE } from '../../lib/time.ts';
import type { Context } from '../command.ts';

/** One of the user's own keys, named by a button. */
export async function ownKey(context: Context, id: string): Promise<Key> {
  const key = (await grantedKeys(context, context.user.id)).find((key) => key.id === id);
  if (!key) throw new Problem('keys.disconnect.gone');
  return key;
}

/** A fresh link to the page, and what to say about it. */
export async function offerLink(
  context: Context,
  label: string,
  target: { venue: string; revokes?: string },
): Promise<{ notes: string[]; button: Button }> {
  const { t, user, config } = context;
  const url = await createLink(context, user.id, target.venue, target.revokes);
  const once = t('keys.connect.once', { minutes: LINK_LIFETIME / MINUTE });
  return { notes: config.publicUrl ? [once] : [once, t('keys.connect.localOnly')], button: { label, url } };
}
