import { ERC1967Proxy } from '@metamask/delegation-abis/bytecode';
import { concat, encodeAbiParameters, getCreate2Address, type Hex, parseAbi, parseAbiParameters, zeroHash } from 'viem';
import { callOf, type Query, type Reader, readEach } from './calls.ts';

const FACTORY = '0x69Aa2f9fe1572F1B640E1bbc512f5c3a734fc77c';
const HYBRID_DELEGATOR = '0x48dBe696A4D990079e039489bA2053B36E8FFEC4';
const abi = parseAbi([
  'function initialize(address owner, string[] keyIds, uint256[] xs, uint256[] ys)',
  'function deploy(bytes creationCode, bytes32 salt) returns (address)',
  'function owner() view returns (address)',
]);

function creationCode(owner: Hex): Hex {
  const { data } = callOf(HYBRID_DELEGATOR, abi, 'initialize', [owner, [], [], []]);
  return concat([ERC1967Proxy, encodeAbiParameters(parseAbiParameters('address, bytes'), [HYBRID_DELEGATOR, data])]);
}

/**
 * It follows from the wallet alone, which is how the exit page finds it with no help from the bot.
 * Other proxy bytecode would give another address, and strand every account made so far.
 */
export const accountOf = (owner: Hex, salt: Hex = zeroHash): Hex =>
  getCreate2Address({ from: FACTORY, salt, bytecode: creationCode(owner) });

export const createAccount = (owner: Hex): Query<Hex> =>
  callOf(FACTORY, abi, 'deploy', [creationCode(owner), zeroHash]);

/** Nothing, until the account has been created. */
export const readOwner = async (read: Reader, account: Hex): Promise<Hex | undefined> =>
  (await readEach(read, [callOf(account, abi, 'owner', [])]))[0];
