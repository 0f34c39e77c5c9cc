import {
  concat,
  encodeAbiParameters,
  encodePacked,
  type Hex,
  hashStruct,
  parseAbi,
  parseAbiParameters,
  size,
  toHex,
  zeroHash,
} from 'viem';
import { type Call, callOf, type Query, sameAddress } from './calls.ts';

/** MetaMask's delegation framework 1.3.0, which has the same addresses on every chain. */
export const MANAGER = '0xdb9B1e94B5b69Df7e401DDbedE43491141047dB3';
const ENFORCERS = {
  targets: '0x7F20f61b1f09b08D970938F6fa563634d65c4EeB',
  methods: '0x2c21fD0Cb9DC8445CB3fb0DC5E7Bb0Aca01842B5',
  value: '0x92Bf12322527cAA612fd31a0e810472BBB106A8F',
  time: '0x1046bb45C8d673d4ea75321280DB34899413c069',
  epoch: '0xDE4f2FAC4B3D87A1d9953Ca5FC09FCa7F366254f',
  calldata: '0xc2b0d624c1c4319760C96503BA27C347F3260f55',
  id: '0xC8B5D93463c893401094cc70e66A206fb5987997',
} as const;

const DELEGATION =
  '(address delegate, address delegator, bytes32 authority, (address enforcer, bytes terms, bytes args)[] caveats, uint256 salt, bytes signature)';
const abi = parseAbi([
  'function redeemDelegations(bytes[] contexts, bytes32[] modes, bytes[] executions)',
  `function disableDelegation(${DELEGATION} delegation)`,
  'function disabledDelegations(bytes32 hash) view returns (bool)',
  'function currentNonce(address manager, address delegator) view returns (uint256)',
  'function incrementNonce(address manager)',
  'function getIsUsed(address manager, address delegator, uint256 id) view returns (bool)',
]);
const TYPES = {
  Delegation: [
    { name: 'delegate', type: 'address' },
    { name: 'delegator', type: 'address' },
    { name: 'authority', type: 'bytes32' },
    { name: 'caveats', type: 'Caveat[]' },
    { name: 'salt', type: 'uint256' },
  ],
  Caveat: [
    { name: 'enforcer', type: 'address' },
    { name: 'terms', type: 'bytes' },
  ],
} as const;
const ROOT: Hex = `0x${'ff'.repeat(32)}`;

type Caveat = { enforcer: Hex; terms: Hex };
export type Delegation = { delegate: Hex; delegator: Hex; authority: Hex; caveats: Caveat[]; salt: bigint };
export type SignedDelegation = Delegation & { signature: Hex };

/** The calls that one delegation allows: each method on each target, with no value. */
export type Scope = {
  targets: Hex[];
  selectors: Hex[];
  /** Bytes that the calldata must hold, such as a recipient. The offset counts the selector. */
  pins?: { offset: number; value: Hex }[];
};

/** `expiry` is in seconds. `epoch` is the account's count of "revoke everything", which voids older grants. */
export type GrantTerms = { account: Hex; delegate: Hex; expiry: number; epoch: number };

const word = (value: number | bigint): Hex => toHex(value, { size: 32 });
/** The upper half, "not before", stays zero. */
const before = (seconds: number): Caveat => ({ enforcer: ENFORCERS.time, terms: word(seconds) });

export const grantOf = ({ account, delegate, expiry, epoch }: GrantTerms, scope: Scope, salt = 1n): Delegation => ({
  delegate,
  delegator: account,
  authority: ROOT,
  caveats: [
    { enforcer: ENFORCERS.targets, terms: concat(scope.targets) },
    { enforcer: ENFORCERS.methods, terms: concat(scope.selectors) },
    { enforcer: ENFORCERS.value, terms: word(0) },
    before(expiry),
    { enforcer: ENFORCERS.epoch, terms: word(epoch) },
    ...(scope.pins ?? []).map(({ offset, value }) => ({
      enforcer: ENFORCERS.calldata,
      terms: concat([word(offset), value]),
    })),
  ],
  salt,
});

/** The key passes its grant on to itself for one order, which the chain then runs once at most, and never late. */
export const ticketOf = (grant: Delegation, id: bigint, deadline: number): Delegation => ({
  delegate: grant.delegate,
  delegator: grant.delegate,
  authority: hashOf(grant),
  caveats: [{ enforcer: ENFORCERS.id, terms: word(id) }, before(deadline)],
  salt: 0n,
});

/** The account takes no direct call, even from its owner. This lets the owner, and nobody else, act through it. */
export const ownerPass = (account: Hex, owner: Hex, expiry: number): Delegation => ({
  delegate: owner,
  delegator: account,
  authority: ROOT,
  caveats: [before(expiry)],
  salt: 0n,
});

export const hashOf = (data: Delegation): Hex => hashStruct({ data, primaryType: 'Delegation', types: TYPES });

export interface TypedDelegation {
  domain: { name: string; version: string; chainId: number; verifyingContract: Hex };
  types: typeof TYPES;
  primaryType: 'Delegation';
  message: Delegation;
}

export const typedDelegation = (chainId: number, message: Delegation): TypedDelegation => ({
  domain: { name: 'DelegationManager', version: '1', chainId, verifyingContract: MANAGER },
  types: TYPES,
  primaryType: 'Delegation',
  message,
});

/** Some hardware wallets end a signature in 0 or 1, and the contracts take only 27 or 28. */
export const withHighV = (signature: Hex): Hex =>
  signature.replace(/0([01])$/, (_, parity) => (parity === '0' ? '1b' : '1c')) as Hex;

export const allows = ({ targets, selectors, pins = [] }: Scope, { to, data, value }: Call): boolean =>
  !value &&
  targets.some((target) => sameAddress(target, to)) &&
  selectors.some((selector) => data.startsWith(selector)) &&
  pins.every((pin) => sameAddress(`0x${data.slice(2 + 2 * pin.offset).slice(0, 2 * size(pin.value))}`, pin.value));

/** `args` is unsigned, and these enforcers ignore it. */
const onChain = (delegation: SignedDelegation): SignedDelegation & { caveats: (Caveat & { args: Hex })[] } => ({
  ...delegation,
  caveats: delegation.caveats.map((caveat) => ({ ...caveat, args: '0x00' as const })),
});

/** Makes the account run `calls`, all or none. `path` leads from the sender's own delegation to the account's. */
export function redeem(path: SignedDelegation[], calls: Call[]): Call {
  const context = encodeAbiParameters(parseAbiParameters(`${DELEGATION}[]`), [path.map(onChain)]);
  return callOf(MANAGER, abi, 'redeemDelegations', [
    calls.map(() => context),
    calls.map(() => zeroHash),
    calls.map(({ to, value = 0n, data }) => encodePacked(['address', 'uint256', 'bytes'], [to, value, data])),
  ]);
}

export const disable = (grant: SignedDelegation): Call => callOf(MANAGER, abi, 'disableDelegation', [onChain(grant)]);
export const revokeEverything = (): Call => callOf(ENFORCERS.epoch, abi, 'incrementNonce', [MANAGER]);

export const isDisabled = (grant: Delegation): Query<boolean> =>
  callOf(MANAGER, abi, 'disabledDelegations', [hashOf(grant)]);
export const epochOf = (account: Hex): Query<bigint> =>
  callOf(ENFORCERS.epoch, abi, 'currentNonce', [MANAGER, account]);
export const isUsed = (key: Hex, id: bigint): Query<boolean> =>
  callOf(ENFORCERS.id, abi, 'getIsUsed', [MANAGER, key, id]);
