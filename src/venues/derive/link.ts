import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { getAddress, type Hex } from 'viem';
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts';
import * as z from 'zod';
import { Problem } from '../../lib/problem.ts';
import { MINUTE, SECOND } from '../../lib/time.ts';
import type { Access } from '../account.ts';
import { RefusedError, UnknownError } from '../errors.ts';
import type { Draft, Linking, LinkMethod, Powers, Revocation } from '../link.ts';
import { typedDataRequest } from '../typed-data.ts';
import type { VenueContext } from '../venue.ts';
import { type Api, type Call, pass, passFor } from './api.ts';
import { seconds } from './market-data.ts';
import { CODES, hasCode, KEY_CODES, orNothing } from './refusals.ts';
import { mayTransfer } from './sign.ts';
import { CHAINS, type Envelope, encodeGrant, nonceAt, type Scope, signedParams, typedAction } from './wire.ts';

const Keys = z.object({
  public_session_keys: z.array(
    z.object({ public_session_key: z.string(), expiry_sec: z.number(), protocol_scopes: z.array(z.string()) }),
  ),
});

const Grant = z.object({
  owner: z.string(),
  key: z.string(),
  until: z.number(),
  scopes: z.array(z.enum(['trade:all', 'transfer:existing_subaccount'])),
  label: z.string().optional(),
  nonce: z.string(),
  time: z.number(),
});
type Grant = z.infer<typeof Grant>;

type Standing = 'active' | 'revoked' | 'unsafe';

const SITES = { mainnet: 'https://app.derive.xyz', testnet: 'https://testnet.app.derive.xyz' };
const TIME_TO_SIGN = 10 * MINUTE;
/** A key cannot be given under five minutes to live, counted from when the request arrives. */
const RETIRES_IN = 10 * MINUTE;
/** Milliseconds to wait before each reading of the list, which may trail a grant. */
const PAUSES = [0, 300, 1000];

const scopesFor = (transfers: boolean): Scope[] =>
  transfers ? ['trade:all', 'transfer:existing_subaccount'] : ['trade:all'];

const powersFor = (transfers: boolean): Powers => ({
  can: transfers ? ['derive.powers.trade', 'derive.powers.move'] : ['derive.powers.trade'],
  cannot: ['derive.powers.withdraw', ...(transfers ? [] : ['derive.powers.noMove' as const]), 'derive.powers.keys'],
  caveats: ['derive.powers.losses', 'derive.powers.lapse', 'derive.powers.slowRevoke'],
});

const envelopeOf = ({ owner, nonce, time }: Grant): Envelope => ({
  owner,
  signer: owner,
  nonce,
  expiry: seconds(time + TIME_TO_SIGN),
});

export function createLinking(api: Api, { network, clock }: VenueContext): Linking {
  const chainId = CHAINS[network];

  /** Expired and retired keys stay on the venue's list. */
  async function standing(
    call: Call,
    { owner, key, scopes }: Pick<Grant, 'owner' | 'key' | 'scopes'>,
  ): Promise<Standing> {
    const list = await call('private/session_keys', { wallet: getAddress(owner) }, Keys);
    const found = list.public_session_keys.find((each) => each.public_session_key.toLowerCase() === key.toLowerCase());
    if (!found || found.expiry_sec <= seconds(clock()) || found.protocol_scopes.length === 0) return 'revoked';
    return found.protocol_scopes.every((held) => scopes.some((scope) => scope === held)) ? 'active' : 'unsafe';
  }

  function ownStanding(access: Access): Promise<Standing> {
    const grant = { owner: access.owner, key: access.signer, scopes: scopesFor(mayTransfer(access)) };
    return standing(api.as(access), grant).catch((error) => {
      if (error instanceof RefusedError && error.reason === 'keyRevoked') return 'revoked';
      throw error;
    });
  }

  /** The timestamp has to be fresh, so it is signed last. */
  function draftOf(terms: Omit<Grant, 'nonce' | 'time'>, secret?: string): Draft {
    const time = Math.floor(clock());
    const grant = { ...terms, time, nonce: nonceAt(time, randomInt(1e6)) };
    const action = typedDataRequest(typedAction(network, encodeGrant(grant), envelopeOf(grant)));
    return { sign: [action, { message: String(time) }], state: { grant, secret } };
  }

  /** The list has the last word, since a repeated or unanswered grant may have gone through. */
  async function relay(
    grant: Grant,
    [signature, stamp]: Hex[],
    isDone: (asOwner: Call) => Promise<boolean>,
  ): Promise<void> {
    if (!signature || !stamp) throw new Problem('derive.link.unsigned');
    const asOwner = api.asOwner(grant.owner, pass(grant.time, stamp));
    const encoded = encodeGrant(grant);
    let refusal: RefusedError | undefined;
    try {
      await asOwner(encoded.method, signedParams(encoded, envelopeOf(grant), signature), z.unknown());
    } catch (error) {
      if (error instanceof RefusedError) refusal = error;
      else if (!(error instanceof UnknownError)) throw error;
    }
    for (const pause of refusal ? [0] : PAUSES) {
      await sleep(pause);
      const done = await isDone(asOwner).catch(refusal ? () => false : orNothing(...KEY_CODES));
      if (done) return;
    }
    throw refusal ? problemFor(refusal) : new Problem('derive.link.unconfirmed');
  }

  const method: LinkMethod = {
    model: 'sign',
    powers: {
      ...powersFor(false),
      cannot: ['derive.powers.withdraw', 'derive.powers.moveIfAllowed', 'derive.powers.keys'],
    },
    expires: true,
    chainId,
    options: [{ name: 'transfers', label: 'derive.link.transfers', type: 'checkbox', optional: true }],

    async prepare({ wallet, options, label, expiresAt }) {
      if (!wallet) throw new Problem('derive.link.unsigned');
      const secret = generatePrivateKey();
      const key = privateKeyToAddress(secret).toLowerCase();
      const scopes = scopesFor(options.transfers === 'true');
      return draftOf({ owner: wallet.address, key, until: seconds(expiresAt), scopes, label }, secret);
    },

    async complete({ state }, { signatures }) {
      const { grant, secret } = z.object({ grant: Grant, secret: z.string() }).parse(state);
      const transfers = grant.scopes.includes('transfer:existing_subaccount');
      const readSecret = await passFor(secret, Math.floor(clock()));
      const access = { owner: grant.owner, signer: grant.key, profile: { transfers }, readSecret };
      await relay(grant, signatures, async () => {
        const status = await ownStanding(access);
        if (status === 'unsafe') throw new Problem('derive.link.unsafe');
        return status === 'active';
      });
      return { ...access, secret, expiresAt: grant.until * SECOND, powers: powersFor(transfers) };
    },
  };

  // There is no call that deletes a key. The owner grants it again, with no scopes and minutes to live.
  const revoke: Revocation = {
    chainId,

    async prepare({ owner, signer }, wallet) {
      if (wallet.address.toLowerCase() !== owner) throw new Problem('derive.link.wrongWallet', { owner });
      return draftOf({ owner, key: signer, until: seconds(clock() + RETIRES_IN), scopes: [] });
    },

    complete({ state }, signatures) {
      const grant = Grant.parse(state.grant);
      return relay(grant, signatures, async (asOwner) => (await standing(asOwner, grant)) === 'revoked');
    },
  };

  return {
    methods: [method],
    revoke,
    keysPage: SITES[network],
    stopsEndWithKey: true,

    async check(key) {
      const readSecret = await passFor(key.secret, Math.floor(clock()));
      return { status: await ownStanding({ ...key, readSecret }), readSecret };
    },
  };
}

function problemFor(refusal: RefusedError): Error {
  if (refusal.reason === 'region' || refusal.reason === 'rateLimited') return refusal;
  const detail = refusal.message.slice(0, 200);
  if (hasCode(refusal, CODES.noAccount)) return new Problem('derive.link.noDeposit');
  if (hasCode(refusal, CODES.expiryTooSoon)) return new Problem('derive.link.tooSlow');
  return new Problem('derive.link.refused', { detail });
}
