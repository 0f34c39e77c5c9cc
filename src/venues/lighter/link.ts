import { getAddress } from 'viem';
import * as z from 'zod';
import { Problem } from '../../lib/problem.ts';
import type { Access } from '../account.ts';
import type { Draft, Field, LinkedKey, Linking, LinkMethod, Powers, Revocation } from '../link.ts';
import type { VenueContext } from '../venue.ts';
import { readState } from './account.ts';
import { type Api, type Reader, zInteger, zList } from './api.ts';
import { generateSecret, publicKeyOf } from './crypto/schnorr.ts';
import { applyChange, draftChange, KeyChange } from './key-change.ts';
import { readOpenOrders } from './orders.ts';
import { parseAccount, parseSecret, parseToken } from './pasted.ts';
import { CODES, CodedRefusal, noneIf } from './refusals.ts';
import { FIRST_SLOT, freeSlot, isRegistered, NO_KEY, readSlots, seatOf } from './slots.ts';
import { stockTokens } from './tokens.ts';
import type { Seat } from './transaction.ts';

const TRADING: Powers = {
  can: ['lighter.powers.trade', 'lighter.powers.move'],
  cannot: ['lighter.powers.send', 'lighter.powers.approve'],
  caveats: ['lighter.powers.losses'],
};
const WATCHING: Powers = { can: ['lighter.powers.read'], cannot: ['lighter.powers.act'] };

const SITES = { mainnet: 'https://app.lighter.xyz', testnet: 'https://testnet.app.lighter.xyz' };
const ACCOUNT: Field = { name: 'account', label: 'lighter.field.account', type: 'text' };

const Accounts = z.object({ sub_accounts: zList(z.object({ index: zInteger })) });
const MakerOnly = z.object({ api_key_indexes: zList(zInteger) });

const nothingToSign = async (): Promise<Draft> => ({ sign: [], state: {} });

export function createLinking(api: Api, context: VenueContext): Linking {
  const { network, clock } = context;
  const keysPage = `${SITES[network]}/apikeys`;

  /** For a key that the venue has shown in its slot. */
  async function linked(owner: string, seat: Seat, secret: string): Promise<LinkedKey> {
    const readSecret = stockTokens(seat, secret, clock());
    // Such a key could open a position with a resting order, and then neither close it at market nor set a stop.
    if (await isMakerOnly(api, seat, { readSecret })) throw new Problem('lighter.link.makerOnly', { slot: seat.slot });
    return { owner, signer: publicKeyOf(secret), secret, readSecret, profile: { ...seat }, powers: TRADING };
  }

  const generate: LinkMethod = {
    model: 'sign',
    powers: TRADING,
    expires: false,
    options: [{ ...ACCOUNT, label: 'lighter.field.subAccount', optional: true }],

    async prepare({ wallet, options }) {
      if (!wallet) throw new Problem('link.error.noWallet');
      const account = await chooseAccount(api, wallet.address, options.account);
      const slot = freeSlot(await readSlots(api, account));
      if (slot === undefined) throw new Problem('lighter.link.slotsFull');
      const secret = generateSecret();
      const draft = await draftChange(api, { account, slot, secret, publicKey: publicKeyOf(secret), previous: NO_KEY });
      return { ...draft, state: { ...draft.state, owner: wallet.address } };
    },

    async complete({ state }, { signatures }) {
      const change = KeyChange.extend({ owner: z.string() }).parse(state);
      await applyChange(api, context, change, signatures);
      return linked(change.owner, { account: change.account, slot: change.slot }, change.secret);
    },
  };

  const paste: LinkMethod = {
    model: 'import',
    name: 'lighter.method.import',
    powers: TRADING,
    expires: false,
    steps: ['lighter.steps.makeKey', 'lighter.steps.pasteKey'],
    site: keysPage,
    credentials: [ACCOUNT, { name: 'privateKey', label: 'lighter.field.privateKey', type: 'secret' }],
    prepare: nothingToSign,

    async complete(_, { credentials }) {
      const [account, secret] = [parseAccount(credentials.account), parseSecret(credentials.privateKey)];
      const owner = await ownerOf(api, account, 'account');
      const publicKey = publicKeyOf(secret);
      const [slot] = [...(await readSlots(api, account))].findLast(([, key]) => key === publicKey) ?? [];
      if (slot === undefined)
        throw new Problem('lighter.link.unknownKey', { account: String(account), field: 'privateKey' });
      if (slot < FIRST_SLOT) throw new Problem('lighter.link.reservedSlot', { slot, field: 'privateKey' });
      return linked(owner, { account, slot }, secret);
    },
  };

  const watch: LinkMethod = {
    model: 'import',
    name: 'lighter.method.watch',
    powers: WATCHING,
    expires: false,
    steps: ['lighter.steps.makeToken', 'lighter.steps.pasteToken'],
    site: SITES[network],
    credentials: [{ name: 'token', label: 'lighter.field.token', type: 'secret' }],
    prepare: nothingToSign,

    async complete(_, { credentials }) {
      const { token: readSecret, account, expiresAt } = parseToken(credentials.token);
      const owner = await ownerOf(api, account, 'token');
      const access = { owner, signer: `ro:${account}`, readSecret, expiresAt, profile: { account } };
      if (!(await acceptsToken(api, access))) throw new Problem('lighter.link.deadToken', { field: 'token' });
      return { ...access, powers: WATCHING };
    },
  };

  const revoke: Revocation = {
    async prepare(key, wallet) {
      const { owner, signer, secret } = key;
      if (wallet.address !== owner) throw new Problem('lighter.link.wrongWallet', { owner });
      return draftChange(api, { ...seatOf(key), secret, publicKey: NO_KEY, previous: signer });
    },
    complete: ({ state }, signatures) => applyChange(api, context, KeyChange.parse(state), signatures),
  };

  return {
    methods: [generate, paste, watch],
    revoke,
    keysPage,
    accountField: 'account',
    async check(key) {
      if (key.profile.slot === undefined) return { status: (await acceptsToken(api, key)) ? 'active' : 'revoked' };
      if (!(await isRegistered(api, key))) return { status: 'revoked' };
      return { status: 'active', readSecret: stockTokens(seatOf(key), key.secret, clock(), key.readSecret) };
    },
  };
}

/** The wallet's main account, which is listed first, unless the user names another of its accounts. */
async function chooseAccount(api: Api, address: string, typed: string | undefined): Promise<number> {
  const wanted = typed === undefined ? undefined : parseAccount(typed);
  const query = { l1_address: getAddress(address) };
  const answer = await api.read('accountsByL1Address', query, Accounts).catch(noneIf(CODES.noAccount));
  const owned = answer?.sub_accounts.map(({ index }) => index) ?? [];
  const account = wanted ?? owned[0];
  if (account === undefined || owned.length === 0) throw new Problem('lighter.link.noDeposit');
  if (owned.includes(account)) return account;
  throw new Problem('lighter.link.notYours', { accounts: owned.join(', '), field: 'account' });
}

async function ownerOf(api: Api, account: number, field: string): Promise<string> {
  const state = await readState(api, account).catch(noneIf(CODES.noAccount));
  if (!state) throw new Problem('lighter.link.noAccount', { account: String(account), field });
  return state.l1_address;
}

const acceptsToken = async (api: Api, access: Access): Promise<boolean> =>
  (await readOpenOrders(api, access).catch(noneIf(CODES.badToken))) !== undefined;

async function isMakerOnly(api: Api, { account, slot }: Seat, reader: Reader): Promise<boolean> {
  try {
    const marked = await api.readPrivate('getMakerOnlyApiKeys', { account_index: account }, MakerOnly, reader);
    return marked.api_key_indexes.includes(slot);
  } catch (error) {
    // Only premium accounts have such keys, and no source shows how the venue answers the others.
    if (error instanceof CodedRefusal && error.reason === 'other' && error.code !== CODES.badToken) return false;
    throw error;
  }
}
