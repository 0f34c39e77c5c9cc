import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import solc from 'solc';
import { concat, encodeAbiParameters, encodeFunctionData, type Hex, parseAbiParameters, parseEther, toHex } from 'viem';
import { multicall3Bytecode } from '../../../node_modules/viem/_esm/constants/contracts.js';
import { startAnvil } from '../../support/anvil.ts';
import { type Reply, startFakeServer } from '../server.ts';

const bytecode = createRequire(import.meta.url)('@metamask/delegation-abis/bytecode');

export const FRAMEWORK = {
  DelegationManager: '0xdb9B1e94B5b69Df7e401DDbedE43491141047dB3',
  SimpleFactory: '0x69Aa2f9fe1572F1B640E1bbc512f5c3a734fc77c',
  HybridDeleGator: '0x48dBe696A4D990079e039489bA2053B36E8FFEC4',
  AllowedTargetsEnforcer: '0x7F20f61b1f09b08D970938F6fa563634d65c4EeB',
  AllowedMethodsEnforcer: '0x2c21fD0Cb9DC8445CB3fb0DC5E7Bb0Aca01842B5',
  ValueLteEnforcer: '0x92Bf12322527cAA612fd31a0e810472BBB106A8F',
  TimestampEnforcer: '0x1046bb45C8d673d4ea75321280DB34899413c069',
  NonceEnforcer: '0xDE4f2FAC4B3D87A1d9953Ca5FC09FCa7F366254f',
  AllowedCalldataEnforcer: '0xc2b0d624c1c4319760C96503BA27C347F3260f55',
  IdEnforcer: '0xC8B5D93463c893401094cc70e66A206fb5987997',
} as const;
const MULTICALL = '0xcA11bde05977b3631167028862bE2a173976CA11';
/** Stands for the manager's owner, the entry point and the passkey library, none of which is ever called. */
const NOBODY = `0x${'42'.repeat(20)}` as const;

/** Compiles Solidity files of our own. Gives each contract's ABI and creation code by its name. */
export function compile(...files: URL[]) {
  const sources = Object.fromEntries(files.map((file) => [file.pathname, { content: readFileSync(file, 'utf8') }]));
  const settings = { evmVersion: 'prague', outputSelection: { '*': { '*': ['abi', 'evm.bytecode.object'] } } };
  const { contracts, errors = [] } = JSON.parse(
    solc.compile(JSON.stringify({ language: 'Solidity', sources, settings })),
  );
  const failure = errors.find(({ severity }) => severity === 'error');
  if (failure) throw new Error(failure.formattedMessage);
  return Object.fromEntries(
    Object.values(contracts)
      .flatMap(Object.entries)
      .map(([name, { abi, evm }]) => [name, { abi, code: `0x${evm.bytecode.object}` as Hex }]),
  );
}

export const TOKEN_SOURCE = new URL('Token.sol', import.meta.url);
export type Chain = Awaited<ReturnType<typeof startChain>>;

/** anvil, with the real delegation contracts at their real addresses, and its time following `clock`. */
export async function startChain(chainId: number, clock: () => number = Date.now) {
  const flags = [
    '--code-size-limit',
    '131072',
    '--hardfork',
    'prague',
    '--slots-in-an-epoch',
    '0',
    '--auto-impersonate',
  ];
  const anvil = await startAnvil({ chainId, flags });
  const { client } = anvil;

  /** Runs the constructor at the address itself, so that what it builds into the code is right. Its storage is not kept. */
  async function install(address: Hex, creation: Hex) {
    await client.setCode({ address, bytecode: creation });
    const { data } = await client.call({ to: address });
    await client.setCode({ address, bytecode: data });
  }

  const addresses = (...values: Hex[]) =>
    encodeAbiParameters(parseAbiParameters(values.map(() => 'address').join()), values);
  const args = {
    DelegationManager: addresses(NOBODY),
    HybridDeleGator: addresses(FRAMEWORK.DelegationManager, NOBODY),
  };
  await Promise.all([
    install(MULTICALL, multicall3Bytecode),
    ...Object.entries(FRAMEWORK).map(([name, address]) =>
      install(address, concat([bytecode[name].replace(/__\$\w+\$__/g, NOBODY.slice(2)), args[name] ?? '0x'])),
    ),
  ]);

  const mined = (hash: Hex) => client.waitForTransactionReceipt({ hash, checkReplacement: false });

  /** Sends a transaction as anyone at all, and throws unless it succeeds. */
  async function transact(from: Hex, { to, data, value = 0n }: { to: Hex; data?: Hex; value?: bigint | Hex }) {
    const hash = await client.request({
      method: 'eth_sendTransaction',
      params: [{ from, to, data, value: toHex(BigInt(value)) }],
    });
    const receipt = await mined(hash);
    if (receipt.status !== 'success') throw new Error(`A transaction to ${to} reverted.`);
    return receipt;
  }

  let queue: Promise<unknown> = Promise.resolve();
  /** Runs after what was asked for earlier, and before the next request is answered. */
  const inOrder = <T>(work: () => Promise<T>) => {
    const done = queue.then(work);
    queue = done.catch((error) => console.error('The local chain failed:', error));
    return done;
  };

  let lastTick = 0;
  let mining = true;
  /** A real chain makes blocks whether or not anyone sends anything. */
  async function catchUp() {
    const now = Math.floor(clock() / 1000);
    if (!mining || now - lastTick < 2) return;
    lastTick = now;
    if (now > (await client.getBlock()).timestamp) await client.request({ method: 'evm_mine', params: [now] });
  }

  async function forward(body: string): Promise<Reply> {
    await inOrder(catchUp);
    const response = await fetch(anvil.url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    return { json: await response.json() };
  }

  return {
    ...anvil,
    install,
    transact,
    inOrder,
    forward,
    /** While it is off no block is made, and transactions wait in the pool. */
    async setMining(on: boolean) {
      mining = on;
      if (on) await client.request({ method: 'evm_mine', params: [Math.floor(clock() / 1000)] });
      await client.setAutomine(on);
    },
    write: (from: Hex, to: Hex, abi, functionName: string, args: unknown[], value?: bigint) =>
      transact(from, { to, data: encodeFunctionData({ abi, functionName, args }), value }),
    giveCoins: (address: Hex, coins = '1000') => client.setBalance({ address, value: parseEther(coins) }),

    /** The node that the bot talks to, with the faults that any venue can have. `onMined` sees each of its transactions. */
    async serve(onMined: (hash: Hex) => Promise<void> = async () => {}) {
      const methodOf = ({ body }) => JSON.parse(body).method;
      const server = await startFakeServer({
        isWrite: (request) => methodOf(request) === 'eth_sendRawTransaction',
        notFound: (request) =>
          methodOf(request) === 'eth_getTransactionReceipt'
            ? { json: { jsonrpc: '2.0', id: 1, result: null } }
            : undefined,
        async handle(request) {
          const reply = await forward(request.body);
          const { result } = reply.json;
          if (methodOf(request) === 'eth_sendRawTransaction' && result) waiting.add(result);
          await inOrder(collect);
          return reply;
        },
      });
      const waiting = new Set<Hex>();
      async function collect() {
        for (const hash of waiting) {
          if (!(await client.request({ method: 'eth_getTransactionReceipt', params: [hash] }))) continue;
          waiting.delete(hash);
          await onMined(hash);
        }
      }
      return {
        ...server,
        close: () =>
          server
            .close()
            .then(() => queue)
            .then(anvil.close),
      };
    },
  };
}
