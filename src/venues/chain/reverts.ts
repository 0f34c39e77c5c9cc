import { decodeAbiParameters, type Hex, slice, toFunctionSelector } from 'viem';
import { type Refusal, RefusedError } from '../errors.ts';
import { NodeError } from './node.ts';

/** The delegation contracts' own. A bad signature is left out: that could be a fault of ours. */
const FRAMEWORK: Record<string, Refusal> = {
  'CannotUseADisabledDelegation()': 'keyRevoked',
  'NonceEnforcer:invalid-nonce': 'keyRevoked',
  'TimestampEnforcer:expired-delegation': 'keyRevoked',
  'EnforcedPause()': 'other',
  'InvalidERC1271Signature()': 'other',
};
const ERROR_STRING = '0x08c379a0';

/** The refusal that a failed simulation stands for. Nothing if it was the node that failed, not the contract. */
export function refusalIn(error: unknown, errors: Record<string, Refusal>): RefusedError | undefined {
  if (!(error instanceof NodeError) || error.revert === undefined) return undefined;
  const known = { ...FRAMEWORK, ...errors };
  const name = nameOf(error.revert, Object.keys(known));
  return new RefusedError(known[name] ?? 'other', `The contract reverted: ${name}`, { cause: error });
}

function nameOf(data: Hex, names: string[]): string {
  if (data === '0x') return 'no reason given';
  if (data.startsWith(ERROR_STRING)) return decodeAbiParameters([{ type: 'string' }], slice(data, 4))[0].slice(0, 200);
  const named = names.find((name) => (name.endsWith(')') ? data.startsWith(toFunctionSelector(name)) : name === data));
  return named ?? data.slice(0, 74);
}
