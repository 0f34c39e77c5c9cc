import { type Hex, recoverMessageAddress, recoverTypedDataAddress, type TypedDataDefinition } from 'viem';
import { Problem } from '../lib/problem.ts';
import type { SignRequest } from '../venues/link.ts';

/** Holds each signature against our own copy of what was to be signed, never against the browser's. */
export async function verifySignatures(
  prompts: SignRequest[],
  signatures: Hex[],
  wallet: Hex | undefined,
): Promise<void> {
  if (signatures.length !== prompts.length)
    throw new Problem('link.error.signatureCount', { expected: prompts.length });
  for (const [index, prompt] of prompts.entries()) {
    const signer = await recover(prompt, signatures[index] ?? '0x').catch(() => undefined);
    if (!signer || signer.toLowerCase() !== wallet) throw new Problem('link.error.wrongSigner');
  }
}

const recover = (prompt: SignRequest, signature: Hex): Promise<Hex> =>
  'message' in prompt
    ? recoverMessageAddress({ message: prompt.message, signature })
    : recoverTypedDataAddress({ ...(prompt.typedData as unknown as TypedDataDefinition), signature });
