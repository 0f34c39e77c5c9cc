import type { Card } from '../cards/card.ts';
import type { Translate } from '../cards/i18n.ts';
import type { NoticeKind } from '../db/outbox.ts';
import type { Services } from '../services.ts';

/** Turns a queued notice into a card at the moment it is sent. No card means that it is no longer worth sending. */
export interface Presenter<Data = unknown> {
  kind: NoticeKind<Data>;
  /** The card says how things stand now, and they may move on while it is being sent. */
  changing?: boolean;
  present(context: Services & { t: Translate }, data: Data): Promise<Card | undefined> | Card | undefined;
}

export const definePresenter = <Data>(presenter: Presenter<Data>): Presenter<Data> => presenter;
