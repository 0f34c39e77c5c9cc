import { type Hex, numberToHex, parseSignature, zeroAddress } from 'viem';
import * as z from 'zod';
import type { SignRequest } from '../link.ts';
import { typedDataRequest } from '../typed-data.ts';
import type { Network } from '../venue.ts';

/** An ApproveAgent message. It grants `agent` the slot called `name`, and the zero address empties that slot. */
export const Approval = z.object({
  chainId: z.int(),
  agent: z.string(),
  name: z.string(),
  validUntil: z.int().optional(),
  nonce: z.int(),
});
export type Approval = z.infer<typeof Approval>;

const PRIMARY_TYPE = 'HyperliquidTransaction:ApproveAgent';
const FIELDS = [
  { name: 'hyperliquidChain', type: 'string' },
  { name: 'agentAddress', type: 'address' },
  { name: 'agentName', type: 'string' },
  { name: 'nonce', type: 'uint64' },
];

function message(network: Network, { agent, name, validUntil, nonce }: Approval): Record<string, string | number> {
  return {
    hyperliquidChain: network === 'mainnet' ? 'Mainnet' : 'Testnet',
    agentAddress: agent,
    agentName: validUntil === undefined ? name : `${name} valid_until ${validUntil}`,
    nonce,
  };
}

/** The venue takes any chain id, and a wallet signs only for the one that it is on. */
export function approvalRequest(network: Network, approval: Approval): SignRequest {
  return typedDataRequest({
    domain: {
      name: 'HyperliquidSignTransaction',
      version: '1',
      chainId: approval.chainId,
      verifyingContract: zeroAddress,
    },
    types: { [PRIMARY_TYPE]: FIELDS },
    primaryType: PRIMARY_TYPE,
    message: message(network, approval),
  });
}

export function approvalBody(network: Network, approval: Approval, signature: Hex): string {
  const { r, s, yParity } = parseSignature(signature);
  return JSON.stringify({
    action: { type: 'approveAgent', signatureChainId: numberToHex(approval.chainId), ...message(network, approval) },
    nonce: approval.nonce,
    signature: { r, s, v: 27 + yParity },
  });
}
