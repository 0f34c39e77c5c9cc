import type { Hex, TypedDataDomain } from 'viem';
import type { Network } from '../venue.ts';

export interface Deployment {
  url: string;
  chainId: number;
  /** The contract that verifies every signature. */
  sera: Hex;
  /** The swap router, the only spender that a permit may name. */
  router: Hex;
  /** A token list that gives one of these symbols another address is not believed. */
  knownTokens: Record<string, Hex>;
}

export const DEPLOYMENTS: Record<Network, Deployment> = {
  mainnet: {
    url: 'https://api.sera.cx',
    chainId: 1,
    sera: '0xb5c50c5d5f038404f85970b7f5b7259c4ac0e198',
    router: '0xa7a0cf7cd6f043fca23f29d8ae5aae6b46e11c18',
    knownTokens: {
      USDC: '0xa0b86991c6218b36c1d19d4a2e9eb0ce3606eb48',
      USDT: '0xdac17f958d2ee523a2206206994597c13d831ec7',
      EURC: '0x1abaea1f7c830bd89acc67ec4af516284b1bc33c',
      XSGD: '0x70e8de73ce538da2beed35d14187f6959a8eca96',
      JPYC: '0x431d5dff03120afa4bdf332c61a6e1766ef37bdb',
      IDRT: '0x998ffe1e43facffb941dc337dd0468d52ba5b48a',
    },
  },
  testnet: {
    url: 'https://api.testnet.sera.cx',
    chainId: 11155111,
    sera: '0x83475a1bd98a8dc2dcd507a747e4dc85da241d6e',
    router: '0x83c1368110b640a729f3810de5fbe94b99aa5668',
    knownTokens: {},
  },
};

export const domainOf = ({ chainId, sera }: Deployment): TypedDataDomain => ({
  name: 'Sera',
  version: '1',
  chainId,
  verifyingContract: sera,
});
