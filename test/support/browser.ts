import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { serve } from '@hono/node-server';
import axe from 'axe-core';
import { type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import type { Wallet } from './wallet.ts';

export const PHONE = { viewport: { width: 375, height: 740 }, deviceScaleFactor: 2, isMobile: true };

const findChromium = () =>
  process.env.CHROMIUM_PATH ??
  ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);

/** Chromium, and a loopback server in front of the app. */
export async function startBrowser(fetch: (request: Request) => Promise<Response>) {
  const server = serve({ fetch, hostname: '127.0.0.1', port: 0, overrideGlobalObjects: false });
  await once(server, 'listening');
  const baseURL = `http://127.0.0.1:${server.address().port}`;
  const browser = await chromium.launch({ executablePath: findChromium() });

  return {
    /** `faults` gathers script errors, and whatever the content security policy blocked. */
    async newPage(options: BrowserContextOptions = PHONE) {
      const page = await browser.newPage({ baseURL, ...options });
      page.setDefaultTimeout(15_000);
      const faults: string[] = [];
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (line) => line.text().includes('Content Security Policy') && faults.push(line.text()));
      return { page, faults };
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

/** Gives the page a wallet extension. Set `rejecting` to decline what it is asked to sign. */
export async function injectWallet(page: Page, wallet: Wallet, via: 'eip6963' | 'window' = 'eip6963') {
  const state = { chainId: '0xa4b1', rejecting: false, signed: 0 };
  async function answer({ method, params }) {
    if (method === 'eth_requestAccounts') return { result: [wallet.address] };
    if (method === 'eth_chainId') return { result: state.chainId };
    if (method === 'wallet_switchEthereumChain') {
      state.chainId = params[0].chainId;
      return { result: null };
    }
    if (state.rejecting) return { error: { code: 4001, message: 'User rejected the request.' } };
    state.signed += 1;
    if (method === 'personal_sign') return { result: await wallet.signMessage({ message: { raw: params[0] } }) };
    const typedData = JSON.parse(params[1]);
    if (typedData.domain.chainId !== Number(state.chainId)) return { error: { code: -32603, message: 'Wrong chain.' } };
    return { result: await wallet.signTypedData(typedData) };
  }

  await page.exposeFunction('askWallet', answer);
  await page.addInitScript((via) => {
    const provider = {
      request: (call) => window.askWallet(call).then(({ result, error }) => (error ? Promise.reject(error) : result)),
    };
    const icon = `data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1" fill="orange"/></svg>`;
    const detail = Object.freeze({ info: { uuid: '1', name: 'Test Wallet', icon, rdns: 'com.example' }, provider });
    if (via === 'window') window.ethereum = provider;
    else
      addEventListener('eip6963:requestProvider', () =>
        dispatchEvent(new CustomEvent('eip6963:announceProvider', { detail })),
      );
  }, via);
  return state;
}

/** Accessibility rules that the page breaks, and whether it scrolls sideways. SCREENSHOT_DIR keeps a picture. */
export async function inspect(page: Page, name: string): Promise<string[]> {
  const folder = process.env.SCREENSHOT_DIR;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true, caret: 'initial' });
  await page.evaluate(axe.source);
  return page.evaluate(async () => [
    ...(await window.axe.run({ preload: false })).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    ...(document.documentElement.scrollWidth > document.documentElement.clientWidth ? ['scrolls sideways'] : []),
  ]);
}
