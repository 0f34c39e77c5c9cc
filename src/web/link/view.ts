import type { Translate } from '../../cards/i18n.ts';
import { KEY_LIFETIME, needsWallet, type PendingKey } from '../../keys/connect.ts';
import { inheritedLimits, type Key, type Limits, latestKey } from '../../keys/keys.ts';
import { type Link, linkingOf, linkUrl, readDraft } from '../../keys/links.ts';
import { targetOf } from '../../keys/revoke.ts';
import type { Decimal } from '../../lib/decimal.ts';
import type { Services } from '../../services.ts';
import { findGuard } from '../../trading/guard.ts';
import type { User } from '../../users/users.ts';
import type { Draft, LinkMethod, WalletCall } from '../../venues/link.ts';
import { PHRASES, type Prepared, type Sending, type Setup, WALLET_NAME } from './protocol.ts';

export interface Connecting {
  methods: LinkMethod[];
  method: LinkMethod;
  expiresAt?: number;
  limits: Limits;
  drawdown?: Decimal | null;
  replaces?: Key;
}

/** All that the page shows. */
export type View = {
  url: string;
  user: User;
  venue: string;
  testnet: boolean;
  stopsEndWithKey: boolean;
  /** On a venue that is traded through a smart account. */
  exitPage?: string;
  setup: Setup;
} & ({ connecting: Connecting } | { revoking: Key });

export const sendingFrom = (t: Translate, calls: WalletCall[] = []): Sending[] | undefined =>
  calls.length > 0
    ? calls.map(({ transaction, label, values }) => ({ transaction, label: t(label, values) }))
    : undefined;

export const preparedFrom = (t: Translate, { send, sign, shown }: Draft): Prepared => ({
  send: sendingFrom(t, send),
  sign,
  copy: shown?.copy?.map(({ label, value }) => ({ label: t(label), value })) ?? [],
  warnings: shown?.warnings?.map((warning) => t(warning)) ?? [],
});

/** Changes nothing, since link previews fetch the page too. */
export async function viewOf(
  services: Services,
  t: Translate,
  link: Link,
  token: string,
  chosen?: string,
): Promise<View> {
  const { methods, stopsEndWithKey = false, keysPage, returnGas } = await linkingOf(services, link.venue);
  const page = {
    url: linkUrl(services, token),
    user: link.user,
    venue: services.venues.name(link.venue),
    testnet: link.network === 'testnet',
    stopsEndWithKey,
    exitPage: returnGas && keysPage,
  };
  const script = (chainId: number | undefined): Pick<Setup, 'api' | 'chainId' | 'phrases'> => ({
    // Relative, so that it also works where PUBLIC_URL has a path.
    api: `../api/link/${token}`,
    chainId,
    phrases: Object.fromEntries(
      PHRASES.map((name) => [name, t(`link.script.${name}`, { wallet: WALLET_NAME, chain: chainId ?? '' })]),
    ) as Setup['phrases'],
  });

  if (link.revokes) {
    const { key, revoke } = await targetOf(services, link);
    return { ...page, revoking: key, setup: { ...script(revoke.chainId), method: 0, needsWallet: true } };
  }

  const pending = readDraft<PendingKey>(services, link);
  const method = methods[Number(chosen ?? pending?.method)] ?? methods[0];
  const index = methods.indexOf(method);
  const earlier = await latestKey(services.db, link);
  const guard = earlier && (await findGuard(services.db, earlier));
  const resume =
    pending?.method === index && pending.draft.sign.length === 0
      ? { prepared: preparedFrom(t, pending.draft), options: pending.options }
      : undefined;
  return {
    ...page,
    connecting: {
      methods,
      method,
      expiresAt: method.expires ? services.clock() + KEY_LIFETIME : undefined,
      limits: pending?.limits ?? (await inheritedLimits(services.db, link)),
      drawdown: pending?.drawdown === undefined ? guard?.share : pending.drawdown,
      replaces: earlier?.status === 'active' ? earlier : undefined,
    },
    setup: { ...script(method.chainId), method: index, needsWallet: needsWallet(method), resume },
  };
}
