import type { Hex } from 'viem';
import type { JsonObject } from '../lib/json.ts';
import type { StringKey, StringValues } from '../lib/strings.ts';
import type { Access, Signer } from './account.ts';

/** What a key can and cannot do at its venue, as sentences that the link page and /keys show. */
export interface Powers {
  can: StringKey[];
  cannot: StringKey[];
  /** What we cannot check, or what is easy to misread. */
  caveats?: StringKey[];
}

/** One wallet prompt. Typed data is the whole `eth_signTypedData_v4` object, `EIP712Domain` included. */
export type SignRequest = { typedData: JsonObject } | { message: string };

/** A transaction that the page has the wallet send, and the sentence that says what it does. */
export interface WalletCall {
  transaction: { to: Hex; data: Hex; value: Hex };
  label: StringKey;
  values?: StringValues;
}

/** A link or a revocation between its two steps. It is stored sealed, and `state` never reaches the page. */
export interface Draft {
  /** Mined in order, before anything is signed. */
  send?: WalletCall[];
  sign: SignRequest[];
  /** Values for the user to copy, such as our key's address, and sentences to read before going on. */
  shown?: { copy?: { label: StringKey; value: string }[]; warnings?: StringKey[] };
  /** Anything that `complete` needs, the new private key included. */
  state: JsonObject;
}

/** A value that the user enters on the link page. */
export interface Field {
  name: string;
  label: StringKey;
  /** An `amount` arrives as a decimal above zero. */
  type: 'text' | 'secret' | 'checkbox' | 'amount';
  optional?: boolean;
}

export interface LinkRequest {
  /** The wallet that the page connected, in lower case, and the chain it is on. Absent when the method needs no wallet. */
  wallet?: { address: Hex; chainId: number };
  /** The `options` fields, trimmed; a ticked checkbox is `'true'`. */
  options: Record<string, string>;
  /** At most 16 of `a-z0-9-`. The same for one chat account on one deployment, and different for any other. */
  label: string;
  /** The expiry to ask for, where the venue has one. */
  expiresAt: number;
  /** The key that this link renews. */
  replaces?: Access;
}

export interface LinkAnswer {
  /** In the order of `Draft.sign`, and already checked to come from the wallet. */
  signatures: Hex[];
  /** The `credentials` fields, trimmed. */
  credentials: Record<string, string>;
}

/** A key that the venue has confirmed. Without `secret` it only watches. */
export interface LinkedKey extends Access {
  secret?: string;
  powers: Powers;
  /** The key pays its own gas, so it is not erased before `Linking.returnGas` is done. */
  holdsGas?: boolean;
  /** For the wallet to send once the key is safely stored. */
  send?: WalletCall[];
}

/** Both steps throw a `Problem` for what the user can mend; `values.field` names the field at fault. */
export interface LinkMethod {
  /** `sign`: the wallet grants our key. `register`: the user enters our key at the venue. `import`: they paste one. */
  model: 'sign' | 'register' | 'import';
  /** Its name on the page, where a venue has two methods of one model. */
  name?: StringKey;
  /** The page connects a wallet before `prepare`, as it always does for `sign`. */
  needsWallet?: boolean;
  powers: Powers;
  /** Whether the key lapses at `LinkRequest.expiresAt`. */
  expires: boolean;
  /** The chain that the wallet has to be on, where the venue cares. */
  chainId?: number;
  /** Numbered on the page. `site` is the venue's own page, where they send the user. */
  steps?: StringKey[];
  site?: string;
  /** Asked for before `prepare`. */
  options?: Field[];
  /** Asked for before `complete`. */
  credentials?: Field[];
  /** Runs at each attempt to sign. The other models keep their draft while the wallet and the options are the same. */
  prepare(request: LinkRequest): Promise<Draft>;
  /** Relays the grant, if any, and returns only once the venue shows the key as valid. Safe to repeat. */
  complete(draft: Draft, answer: LinkAnswer): Promise<LinkedKey>;
}

export interface Revocation {
  chainId?: number;
  /** Asks for no signature where the key can revoke itself. Throws a `Problem` for a wallet that is not the owner. */
  prepare(key: Signer, wallet: { address: Hex; chainId: number }): Promise<Draft>;
  complete(draft: Draft, signatures: Hex[]): Promise<void>;
}

export interface Linking {
  /** The first is the default. */
  methods: [LinkMethod, ...LinkMethod[]];
  /** Absent where the user has to remove the key on the venue's site. */
  revoke?: Revocation;
  /** Where the user sees and removes keys. A path is on the bot's own site. */
  keysPage: string;
  /** Where one wallet has several accounts: the field of `Access.profile` that names the key's own. */
  accountField?: string;
  /** Resting stops end with the key that placed them. */
  stopsEndWithKey?: boolean;
  /** Asked daily. `unsafe`: the key has gained a power that we refuse. May hand over a fresh read credential. */
  check(key: Signer): Promise<{ status: 'active' | 'revoked' | 'unsafe'; readSecret?: string }>;
  /** Sends a key's unused gas to its owner. Asked at each tick until it answers that none is left. */
  returnGas?(key: Signer): Promise<boolean>;
}
