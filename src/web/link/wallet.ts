import type { SignRequest } from '../../venues/link.ts';

/** An EIP-1193 provider. */
interface Provider {
  request<T>(call: { method: string; params?: unknown[] }): Promise<T>;
}

export interface Wallet {
  info?: { uuid: string; name: string; icon: string };
  provider: Provider;
}

export class WrongChain extends Error {}

/** How long wallets get to announce themselves before the page concludes that there are none. */
const PATIENCE = 300;

/** Reports all the wallets found so far, each time that changes. */
export function watchWallets(report: (wallets: Wallet[]) => void): void {
  const announced = new Map<string | undefined, Wallet>();
  function update(): void {
    const { ethereum } = window as { ethereum?: Provider };
    report(announced.size === 0 && ethereum ? [{ provider: ethereum }] : [...announced.values()]);
  }

  window.addEventListener('eip6963:announceProvider', (event) => {
    const wallet = (event as CustomEvent<Wallet>).detail;
    announced.set(wallet.info?.uuid, wallet);
    update();
  });
  window.addEventListener('ethereum#initialized', update);
  window.dispatchEvent(new Event('eip6963:requestProvider'));
  setTimeout(() => announced.size === 0 && update(), PATIENCE);
}

export async function connect({ provider }: Wallet, chain?: number): Promise<{ address?: string; chainId: number }> {
  const currentChain = async (): Promise<number> => Number(await provider.request({ method: 'eth_chainId' }));
  const [address] = await provider.request<string[]>({ method: 'eth_requestAccounts' });
  if (chain && (await currentChain()) !== chain) {
    // A refusal, a chain that the wallet lacks and a wallet that cannot switch all end the same way, just below.
    await provider
      .request({ method: 'wallet_switchEthereumChain', params: [{ chainId: `0x${chain.toString(16)}` }] })
      .catch(() => {});
    if ((await currentChain()) !== chain) throw new WrongChain();
  }
  return { address, chainId: await currentChain() };
}

export function sign({ provider }: Wallet, address: string | undefined, prompt: SignRequest): Promise<string> {
  if ('typedData' in prompt) {
    return provider.request({ method: 'eth_signTypedData_v4', params: [address, JSON.stringify(prompt.typedData)] });
  }
  const digits = [...new TextEncoder().encode(prompt.message)].map((byte) => byte.toString(16).padStart(2, '0'));
  return provider.request({ method: 'personal_sign', params: [`0x${digits.join('')}`, address] });
}
