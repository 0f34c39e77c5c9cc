import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { createTestClient, type Hex, http, parseEther, publicActions, walletActions } from 'viem';
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts';

/** The binary itself: stopping the package's launcher would leave its child running. */
function findAnvil() {
  const arch = process.arch === 'x64' ? 'amd64' : process.arch;
  const file = process.platform === 'win32' ? 'anvil.exe' : 'anvil';
  return createRequire(import.meta.url).resolve(`@foundry-rs/anvil-${process.platform}-${arch}/bin/${file}`);
}

/** A local chain on a free loopback port, which mines each transaction at once. `flags` go to anvil. */
export async function startAnvil({ chainId = 31_337, flags = [] as string[] } = {}) {
  const child = spawn(findAnvil(), ['--host', '127.0.0.1', '--port', '0', '--chain-id', String(chainId), ...flags]);
  process.once('exit', () => child.kill());
  const closed = once(child, 'close');
  const url = await new Promise<string>((resolve, reject) => {
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        output = (output + chunk).slice(-10_000);
        const [, address] = /Listening on (\S+)\s/.exec(output) ?? [];
        if (address) resolve(`http://${address}`);
      });
    }
    closed.then(() => reject(new Error(`anvil ended before it listened:\n${output}`)), reject);
  });
  const client = createTestClient({ mode: 'anvil', transport: http(url), cacheTime: 0, pollingInterval: 50 })
    .extend(publicActions)
    .extend(walletActions);

  return {
    url,
    chainId,
    client,
    /** A new private key that holds 100 of the chain's coin. */
    async fundedKey(): Promise<Hex> {
      const key = generatePrivateKey();
      await client.setBalance({ address: privateKeyToAddress(key), value: parseEther('100') });
      return key;
    },
    async close() {
      child.kill();
      await closed;
    },
  };
}
