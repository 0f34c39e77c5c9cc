import Big from 'big.js';
import {
  concat,
  encodeAbiParameters,
  getAddress,
  keccak256,
  parseAbiParameters,
  recoverAddress,
  recoverMessageAddress,
  toHex,
} from 'viem';
import { invalid, refuse, type State } from './state.ts';

const SEPARATORS = {
  mainnet: '0xda616dfabb88681b08e1592820a41d55ddc62d68de110e327ae99d734506fe19',
  testnet: '0x24d674cd5f2b9d564691c51e9d88f649b99246a2244dd74ce27b96578d773e85',
} as const;
const MODULES = {
  trade: '0xB8D20c2B7a1Ad2EE33Bc50eF10876eD3035b5e7b',
  rfq: '0x9371352CCef6f5b36EfDFE90942fFE622Ab77F1D',
  transfer: '0x01259207A40925b794C8ac320456F7F6c8FE2636',
  setSessionKey: '0xe330CF64ff6EbF41699aad344Cb21d78db1D2bb6',
};
const TYPE =
  'Action(uint256 subaccountId,uint256 nonce,address module,bytes data,uint256 expiry,address owner,address signer)';

export const encode = (types: string, values: unknown[]) => encodeAbiParameters(parseAbiParameters(types), values);

export function e18(value: unknown) {
  if (typeof value !== 'string' || !/^\d+(\.\d{1,12})?$/.test(value)) invalid(`not a plain decimal: ${value}`);
  return BigInt(Big(value).times('1e18').toFixed());
}

export function checksummed(address: string) {
  if (getAddress(address) !== address) refuse(14012, 'Invalid address');
  return address.toLowerCase();
}

export interface Caller {
  wallet: string;
  signer: string;
}

function keyOf({ keys, clock }: State, wallet: string, signer: string) {
  const key = keys.get(signer) ?? refuse(14026, 'Session key not found');
  if (key.wallet !== wallet) refuse(14023, 'Session key belongs to another wallet');
  if (key.expiry * 1000 <= clock()) refuse(14030, 'Session key expired');
  return key;
}

export async function authenticate(state: State, headers): Promise<Caller> {
  const { 'x-derivewallet': claimed, 'x-derivetimestamp': message, 'x-derivesignature': signature } = headers;
  if (!claimed || !/^\d{13}$/.test(message)) refuse(14014, 'Missing authentication');
  const wallet = checksummed(claimed);
  const signer = (await recoverMessageAddress({ message, signature })).toLowerCase();
  if (state.subaccountsOf(wallet).length === 0) refuse(14000, 'Account not found');
  if (signer !== wallet) keyOf(state, wallet, signer);
  else if (Math.abs(state.clock() - Number(message)) > 600_000) refuse(14014, 'Timestamp too old');
  return { wallet, signer };
}

export function requireScope(state: State, { wallet, signer }: Caller, scope: string) {
  if (signer === wallet) return;
  const { scopes, offchain } = keyOf(state, wallet, signer);
  if (![...scopes, ...offchain].includes(scope)) refuse(14031, 'Session key lacks the scope', scope);
}

/** Checks an action's signature, expiry and nonce, and uses the nonce up. Gives the signer. */
export async function verify(state: State, wallet: string, module: keyof typeof MODULES, data: `0x${string}`, body) {
  const { subaccount_id = 0, nonce, signature, signature_expiry_sec: expiry } = body;
  if (typeof nonce !== 'string' || typeof subaccount_id !== 'number') invalid('nonce or subaccount_id: wrong type');
  const signer = checksummed(body.signer);
  const struct = encode('bytes32, uint256, uint256, address, bytes32, uint256, address, address', [
    ...[keccak256(toHex(TYPE)), BigInt(subaccount_id), BigInt(nonce), MODULES[module]],
    ...[keccak256(data), BigInt(expiry), wallet, signer],
  ]);
  const hash = keccak256(concat(['0x1901', SEPARATORS[state.network], keccak256(struct)]));
  if ((await recoverAddress({ hash, signature })).toLowerCase() !== signer) refuse(14014, 'Signature invalid');

  const now = state.clock();
  const life = expiry - now / 1000;
  if (life < 10 || life > 120 * 86_400) refuse(11011, 'Invalid signature expiry');
  if (signer !== wallet && expiry > keyOf(state, wallet, signer).expiry) refuse(14038, 'Signature outlives the key');
  if (Math.abs(Number(BigInt(nonce) / 1_000_000n) - now) > 3_600_000) refuse(11018, 'Invalid nonce date');
  if (state.nonces.has(`${wallet} ${nonce}`)) refuse(11017, 'Non unique nonce');
  state.nonces.add(`${wallet} ${nonce}`);
  return signer;
}
