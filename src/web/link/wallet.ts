import type { SignRequest, WalletCall } from '../../venues/link.ts';
import { element } from './dom.ts';
import { type Setup, WALLET_NAME } from './protocol.ts';

/** An EIP-1193 provider. */
interface Provider {
  request<T>(call: { method: string; params?: unknown[] }): Promise<T>;
}

export interface Wallet {
  info?: { uuid: string; name: string; icon: string };
  provider: Provider;
}

class WrongChain extends Error {}
class Reverted extends Error {}

// EIP-1193's code for "the user said no", and MetaMask's for "a prompt is already open".
const USER_REJECTED = 4001;
const ALREADY_PENDING = -32002;
/** In milliseconds. A transaction that the wallet has replaced never gets a receipt, so the wait has an end. */
const MINING = { pause: 500, looks: 600 };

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

/** Gives the transaction's hash. With `chainId` in it, a wallet that has moved to another chain refuses. */
export const send = (
  { provider }: Wallet,
  from: string | undefined,
  chain: number,
  transaction: WalletCall['transaction'],
): Promise<string> =>
  provider.request({
    method: 'eth_sendTransaction',
    params: [{ ...transaction, from, chainId: `0x${chain.toString(16)}` }],
  });

/** Throws unless the transaction succeeds. */
export async function mined({ provider }: Wallet, hash: string): Promise<void> {
  for (let look = 0; look < MINING.looks; look++) {
    const receipt = await provider
      .request<{ status: string } | null>({ method: 'eth_getTransactionReceipt', params: [hash] })
      .catch(() => null);
    if (receipt && Number(receipt.status) === 1) return;
    if (receipt) break;
    await new Promise((resolve) => setTimeout(resolve, MINING.pause));
  }
  throw new Reverted();
}

export function walletTrouble(error: unknown, phrases: Setup['phrases']): string {
  if (error instanceof WrongChain) return phrases.switchChain;
  if (error instanceof Reverted) return phrases.reverted;
  const { code, message = '' } = Object(error);
  if (code === USER_REJECTED) return phrases.rejected;
  return code === ALREADY_PENDING ? phrases.walletBusy : `${phrases.walletFailed} ${message}`;
}

export function walletButton({ info }: Wallet, phrases: Setup['phrases'], onclick: () => void): HTMLButtonElement {
  const { name = phrases.browserWallet, icon } = info ?? {};
  return element(
    'button',
    { type: 'button', className: 'primary', onclick },
    icon?.startsWith('data:image/') ? element('img', { src: icon, alt: '' }) : '',
    phrases.signWith.replace(WALLET_NAME, () => name),
  );
}
