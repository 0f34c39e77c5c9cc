import { type Hex, toHex } from 'viem';
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts';
import * as z from 'zod';
import { Problem } from '../../lib/problem.ts';
import type { StringKey, StringValues } from '../../lib/strings.ts';
import { type Clock, HOUR, SECOND } from '../../lib/time.ts';
import type { AnyAction } from '../action.ts';
import type { Draft, LinkAnswer, LinkedKey, Linking, LinkRequest, Powers, SignRequest, WalletCall } from '../link.ts';
import { typedDataRequest } from '../typed-data.ts';
import { type Call, readOne, sameAddress, toAtoms } from './calls.ts';
import { type Delegation, epochOf, grantOf, ownerPass, redeem, typedDelegation, withHighV } from './delegation.ts';
import { readFees, returnGas, topUpFor } from './gas.ts';
import { type Profile, profileOf, Scope, Terms } from './grant.ts';
import { type Node, zHex } from './node.ts';
import type { Protocol } from './protocol.ts';
import { createRevocation, isRevoked } from './revoke.ts';
import { accountOf, createAccount, readOwner } from './smart-account.ts';

const State = z.object({
  secret: zHex,
  owner: zHex,
  terms: Terms,
  scopes: z.array(Scope),
  setUp: z.array(z.object({ to: zHex, data: zHex })),
  passExpiry: z.number(),
});

export const walletCall = ({ to, data, value = 0n }: Call, label: StringKey, values?: StringValues): WalletCall => ({
  transaction: { to, data, value: toHex(value) },
  label,
  values,
});

/** The wallet creates its smart account, funds it, and signs a grant to a key of ours. */
export function createLinking(node: Node, protocol: Protocol<AnyAction>, clock: Clock): Linking {
  const { chain, read } = node;
  const prompt = (delegation: Delegation): SignRequest => typedDataRequest(typedDelegation(chain.id, delegation));
  const powers: Powers = {
    can: protocol.powers.can,
    cannot: ['chain.powers.withdraw', 'chain.powers.wallet'],
    caveats: ['chain.powers.badPrice', 'chain.powers.gas', ...(protocol.powers.caveats ?? []), 'chain.powers.untried'],
  };

  /** Nobody is told to fund an address before it is certain that their wallet owns it. */
  async function creation(owner: Hex, account: Hex): Promise<WalletCall[]> {
    const current = await readOwner(read, account);
    if (current && !sameAddress(current, owner)) throw new Problem('chain.problem.notOwner', { account });
    if (current) return [];
    const create = createAccount(owner);
    const answer = await read(create);
    if (answer === '0x' || create.decode(answer) !== account) {
      throw new Problem('chain.problem.noContracts', { chain: chain.name });
    }
    return [walletCall(create, 'chain.step.create')];
  }

  async function prepare({ wallet, options, expiresAt }: LinkRequest): Promise<Draft> {
    if (!wallet) throw new Problem('link.error.noWallet');
    const owner = wallet.address;
    const account = accountOf(owner);
    const scopes = await protocol.scopes(account);
    const create = await creation(owner, account);
    const [deposits, epoch, setUp = []] = await Promise.all([
      protocol.deposit(owner, account, options),
      readOne(read, epochOf(account)),
      protocol.setUp?.(account),
    ]);

    const secret = generatePrivateKey();
    const expiry = Math.floor(expiresAt / SECOND);
    const terms = { account, delegate: privateKeyToAddress(secret), expiry, epoch: Number(epoch) };
    const passExpiry = Math.floor((clock() + HOUR) / SECOND);
    const pass = setUp.length > 0 ? [ownerPass(account, owner, passExpiry)] : [];
    return {
      send: [...create, ...deposits],
      sign: [...scopes.map((scope) => grantOf(terms, scope)), ...pass].map(prompt),
      shown: { copy: [{ label: 'chain.account', value: account }] },
      state: { secret, owner, terms, scopes, setUp: setUp.map(({ to, data }) => ({ to, data })), passExpiry },
    };
  }

  async function complete(draft: Draft, { signatures }: LinkAnswer): Promise<LinkedKey> {
    const { secret, owner, terms, scopes, setUp, passExpiry } = State.parse(draft.state);
    const { account, delegate } = terms;
    const signature = (index: number): Hex => withHighV(signatures[index] ?? '0x');
    const profile: Profile = {
      ...terms,
      grants: scopes.map((scope, index) => ({ scope, signature: signature(index) })),
    };

    const [current, revoked, fees] = await Promise.all([
      readOwner(read, account),
      isRevoked(node, profile),
      readFees(node),
    ]);
    if (!current) throw new Problem('chain.problem.notCreated');
    if (!sameAddress(current, owner)) throw new Problem('chain.problem.notOwner', { account });
    if (revoked) throw new Problem('chain.problem.revokedMeanwhile');

    const pass = { ...ownerPass(account, owner, passExpiry), signature: signature(scopes.length) };
    const amount = topUpFor(protocol.typicalGas, fees);
    const gas = { to: delegate, data: '0x', value: toAtoms(amount, 18) } as const;
    return {
      ...{ owner, signer: delegate, secret, profile, powers, expiresAt: terms.expiry * SECOND, holdsGas: true },
      // Gas comes last: sent to a key that was never stored, it would be lost.
      send: [
        ...(setUp.length > 0 ? [walletCall(redeem([pass], setUp), 'chain.step.setUp')] : []),
        walletCall(gas, 'chain.step.gas', { amount, coin: chain.coin, address: delegate }),
      ],
    };
  }

  return {
    methods: [
      { model: 'sign', powers, expires: true, chainId: chain.id, options: protocol.deposits, prepare, complete },
    ],
    revoke: createRevocation(node, protocol, clock),
    keysPage: '/exit',
    check: async (key) => ({ status: (await isRevoked(node, profileOf(key))) ? 'revoked' : 'active' }),
    returnGas: (key) => returnGas(node, key),
  };
}
