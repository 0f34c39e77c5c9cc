import Big from 'big.js';
import { type Hex, zeroAddress } from 'viem';
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts';
import * as z from 'zod';
import { Problem } from '../../lib/problem.ts';
import type { Access } from '../account.ts';
import { RefusedError, UnknownError } from '../errors.ts';
import type { Draft, Linking, LinkMethod, Powers, Revocation } from '../link.ts';
import { typedDataRequest } from '../typed-data.ts';
import type { VenueContext } from '../venue.ts';
import { readState } from './account.ts';
import { type Api, holdsSlot, readSigner } from './api.ts';
import { CHAINS, linkMessage, type Message, signWith, toBody } from './messages.ts';
import { NAME_BYTES, senderOf, subaccountOf, zName } from './units.ts';

const POWERS: Powers = {
  can: ['nado.powers.trade', 'nado.powers.withdraw'],
  cannot: ['nado.powers.send'],
  caveats: ['nado.powers.losses', 'nado.powers.slot', 'nado.powers.leverage'],
};

const SITES = { mainnet: 'https://app.nado.xyz', testnet: 'https://testnet.nado.xyz' };
/** In USDT0. The venue links no signer to a subaccount that is worth less. */
const LEAST_VALUE = 5;
const MOST_OFFERED = 5;
const FIELD = { field: 'subaccount' };

/** Who is to hold a subaccount's slot. */
const Change = z.object({ sender: z.string(), signer: z.string(), nonce: z.string() });
type Change = z.infer<typeof Change>;
const Grant = Change.extend({ owner: z.string(), subaccount: z.string(), secret: z.string() });

const Nonces = z.object({ tx_nonce: z.string().regex(/^\d+$/) });
const Subaccounts = z.object({
  subaccounts: z.array(z.object({ subaccount: zName, isolated: z.boolean().optional() })),
});

export function createLinking(api: Api, { network }: VenueContext): Linking {
  const { chainId } = CHAINS[network];
  const messageFor = ({ sender, signer, nonce }: Change): Message => linkMessage(network, sender, signer, nonce);

  /** The nonce counts the owner's changes, so a signature cannot evict a signer that was linked after it was asked for. */
  async function changeOf(account: Pick<Access, 'owner' | 'profile'>, signer: string): Promise<Change> {
    const { tx_nonce: nonce } = await api.query({ type: 'nonces', address: account.owner }, 2, Nonces);
    return { sender: senderOf(account), signer, nonce };
  }

  /** The slot has the last word, since a repeated or unanswered request may have gone through. */
  async function relay(change: Change, signature: Hex | undefined): Promise<void> {
    if (!signature) throw new Problem('link.error.signatureCount', { expected: 1 });
    const body = toBody({ link_signer: { tx: messageFor(change).message, signature } });
    const failure = await api.execute('gateway', body, z.unknown()).catch((error: unknown) => error);
    if ((await readSigner(api, change.sender)) === change.signer) return;
    throw failure instanceof Error ? failure : new UnknownError('The venue does not show the change yet.');
  }

  const grant: LinkMethod = {
    model: 'sign',
    powers: POWERS,
    expires: false,
    chainId,
    options: [{ name: 'subaccount', label: 'nado.field.subaccount', type: 'text', optional: true }],

    async prepare({ wallet, options, replaces }) {
      if (!wallet) throw new Problem('link.error.noWallet');
      const owner = wallet.address;
      const subaccount = options.subaccount?.normalize('NFKC') ?? (replaces ? subaccountOf(replaces) : 'default');
      if (Buffer.byteLength(subaccount) > NAME_BYTES) throw new Problem('nado.link.longName', FIELD);

      const secret = generatePrivateKey();
      const change = await changeOf({ owner, profile: { subaccount } }, privateKeyToAddress(secret).toLowerCase());
      const [state, holder] = await Promise.all([readState(api, change.sender), readSigner(api, change.sender)]);
      if (!state.exists || Big(state.healths[2]).lt(LEAST_VALUE)) {
        throw new Problem('nado.link.noDeposit', { subaccount, ...(options.subaccount && FIELD) });
      }
      const evicts = holder !== zeroAddress && holder !== replaces?.signer;
      return {
        sign: [typedDataRequest(messageFor(change))],
        shown: evicts ? await evictionWarning(api, owner, subaccount) : undefined,
        state: { ...change, owner, subaccount, secret },
      };
    },

    async complete({ state }, { signatures: [signature] }) {
      const { owner, subaccount, secret, ...change } = Grant.parse(state);
      await relay(change, signature);
      return { owner, signer: change.signer, secret, readSecret: secret, profile: { subaccount }, powers: POWERS };
    },
  };

  const revoke: Revocation = {
    chainId,
    /** Sources differ on whether a signer may remove itself. It tries, and the wallet is asked only if that is refused. */
    async prepare(key, { address }) {
      if (address !== key.owner) throw new Problem('nado.link.wrongWallet', { owner: key.owner });
      const change = await changeOf(key, zeroAddress);
      try {
        if (await holdsSlot(api, key)) await relay(change, await signWith(key.secret, messageFor(change)));
        return { sign: [], state: change };
      } catch (error) {
        if (!(error instanceof RefusedError)) throw error;
        return { sign: [typedDataRequest(messageFor(change))], state: change };
      }
    },
    complete: ({ state }, [signature]) => relay(Change.parse(state), signature),
  };

  return {
    methods: [grant],
    revoke,
    keysPage: SITES[network],
    accountField: 'subaccount',
    stopsEndWithKey: true,
    check: async (key) => ({ status: (await holdsSlot(api, key)) ? 'active' : 'revoked' }),
  };
}

/** The wallet's other subaccounts are a courtesy: the warning stands without them. */
async function evictionWarning(api: Api, address: string, chosen: string): Promise<Draft['shown']> {
  const listed = await api.archive({ subaccounts: { address } }, 2, Subaccounts).catch(() => undefined);
  const others = listed?.subaccounts.filter(({ subaccount: name, isolated }) => name && name !== chosen && !isolated);
  return {
    warnings: ['nado.link.slotTaken', 'nado.link.useAnother'],
    copy: others?.slice(0, MOST_OFFERED).map(({ subaccount: value }) => ({ label: 'nado.link.another', value })),
  };
}
