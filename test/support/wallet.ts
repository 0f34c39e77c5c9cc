import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts';

export const newWallet = () => privateKeyToAccount(generatePrivateKey());
export type Wallet = ReturnType<typeof newWallet>;
type Post = (request: Request) => Promise<Response>;

export const signAll = (wallet: Wallet, prompts) =>
  Promise.all(
    prompts.map(({ typedData, message }) =>
      typedData ? wallet.signTypedData(typedData) : wallet.signMessage({ message }),
    ),
  );

/** Posts one of the page's two steps for the link at `url`. */
export const postStep = (post: Post, url: string, step: 'prepare' | 'complete', body: unknown) =>
  post(
    new Request(`${url.replace('/link/', '/api/link/')}/${step}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    }),
  );

/** Does what the link page does. Returns the answer to `complete`, or to `prepare` if that failed. */
export async function completeLink(post: Post, url: string, wallet: Wallet, extra = {}): Promise<Response> {
  const { method, options, chainId = 42161, ...rest }: Record<string, unknown> = extra;
  const prepared = await postStep(post, url, 'prepare', { address: wallet.address, chainId, method, options });
  if (!prepared.ok) return prepared;
  const { sign } = await prepared.json();
  return postStep(post, url, 'complete', { signatures: await signAll(wallet, sign), ...rest });
}
