import type { Card } from '../cards/card.ts';
import type { Translate } from '../cards/i18n.ts';
import type { NoticeKind } from '../db/outbox.ts';
import type { Services } from '../services.ts';

/** Turns a queued notice into a card at the moment it is sent. No card means that it is no longer worth sending. */
export interface Presenter<Data = unknown> {
  kind: NoticeKind<Data>;
  present(context: Services & { t: Translate }, data: Data): Promise<Card | undefined> | Card | undefined;
  /** One card for two or more notices that are due in one chat, oldest first. Without it, each is sent by itself. */
  merge?(context: Services & { t: Translate }, data: Data[]): Promise<Card | undefined> | Card | undefined;
  /** For an edit that may have covered a newer one from another worker: what the message should say by now. */
  revise?(context: Services & { t: Translate }, data: Data): Promise<Card | undefined>;
}

export const definePresenter = <Data>(presenter: Presenter<Data>): Presenter<Data> => presenter;
