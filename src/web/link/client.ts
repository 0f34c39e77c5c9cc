import { byId, copyOnClick, element, entriesOf, fill, inputs, tabMemory } from './dom.ts';
import { type Failure, type Prepared, type Setup, WALLET_NAME } from './protocol.ts';
import { connect, sign, type Wallet, WrongChain, watchWallets } from './wallet.ts';

/** Between `prepare` and a successful `complete`. */
interface Progress {
  prepared: Prepared;
  signatures: string[];
}

class Refusal extends Error {
  constructor(
    readonly failure: Failure,
    readonly linkIsDead = false,
  ) {
    super(failure.error);
  }
}

// EIP-1193's code for "the user said no", and MetaMask's for "a prompt is already open".
const USER_REJECTED = 4001;
const ALREADY_PENDING = -32002;

const form = byId<HTMLFormElement>('form');
const setup: Setup = JSON.parse(form.dataset.setup ?? '');
const { phrases } = setup;
const typed = tabMemory<Record<string, string>>('typed');
const signed = tabMemory<Progress>(`signed ${setup.method}`);

let account: { wallet: Wallet; address?: string } | undefined;
let progress: Progress | undefined;

async function post<T>(step: 'prepare' | 'complete', body: object): Promise<T> {
  byId('status').textContent = phrases.working;
  const response = await fetch(`${setup.api}/${step}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ method: setup.method, limits: entriesOf(inputs('limits')), ...body }),
  }).catch(() => undefined);
  const answer = await response?.json().catch(() => undefined);
  if (response?.ok && answer) return answer;
  if (!response || typeof answer?.error !== 'string') throw new Refusal({ error: phrases.offline });
  throw new Refusal(answer, [404, 410, 429].includes(response.status));
}

async function start(wallet?: Wallet): Promise<void> {
  requireFilled('limits', 'options');
  byId('status').textContent = phrases.openWallet;
  const connected = wallet && (await connect(wallet, setup.chainId));
  account = wallet && { wallet, address: connected?.address };
  const prepared = await post<Prepared>('prepare', { ...connected, options: entriesOf(inputs('options')) });
  progress = { prepared, signatures: [] };

  const hasMore = byId('finish').querySelector('ol, input') || prepared.copy.length + prepared.warnings.length > 0;
  if (hasMore) showStep();
  else await finish(progress);
}

async function finish(current: Progress): Promise<void> {
  requireFilled('limits', 'credentials');
  for (const prompt of current.prepared.sign.slice(current.signatures.length)) {
    byId('status').textContent = phrases.openWallet;
    if (account) current.signatures.push(await sign(account.wallet, account.address, prompt));
  }
  // If the answer is lost, the grant may still have gone through: the same signatures can then finish the job.
  if (current.signatures.length > 0) signed.write(current);
  try {
    await post('complete', { signatures: current.signatures, credentials: entriesOf(inputs('credentials')) });
  } catch (error) {
    showStep();
    throw error;
  }
  end('done');
}

function requireFilled(...groups: string[]): void {
  const empty = groups.flatMap(inputs).find((input) => input.validity.valueMissing);
  if (empty) throw new Refusal({ error: phrases.required, field: empty.name });
}

function showStep(): void {
  byId('start').hidden = progress !== undefined;
  byId('finish').hidden = progress === undefined;
  if (!progress) return;

  const { prepared, signatures } = progress;
  byId('shown').replaceChildren(
    ...prepared.warnings.map((warning) => element('p', { className: 'warning' }, warning)),
    ...prepared.copy.map(({ label, value }) => {
      const button = element('button', { type: 'button', value }, phrases.copy);
      copyOnClick(button, phrases.copied);
      return element('div', { className: 'copy' }, element('span', {}, label), element('code', {}, value), button);
    }),
  );
  const unsigned = prepared.sign.length > signatures.length;
  byId('submit').textContent = unsigned ? phrases.sign : signatures.length > 0 ? phrases.retry : phrases.finish;
}

function end(outcome: 'done' | 'dead'): void {
  typed.write(undefined);
  signed.write(undefined);
  form.reset();
  form.hidden = true;
  byId(outcome).hidden = false;
  byId(outcome).focus();
}

/** Runs one thing at a time, and shows what went wrong. */
async function attempt(work: () => Promise<void>): Promise<void> {
  if (form.dataset.busy) return;
  form.dataset.busy = 'true';
  byId('error').textContent = '';
  for (const input of inputs()) input.removeAttribute('aria-invalid');
  try {
    await work();
  } catch (error) {
    report(error instanceof Refusal ? error : new Refusal({ error: walletTrouble(error) }));
  } finally {
    delete form.dataset.busy;
    byId('status').textContent = '';
  }
}

function walletTrouble(error: unknown): string {
  if (error instanceof WrongChain) return phrases.switchChain;
  const { code, message = '' } = Object(error);
  if (code === USER_REJECTED) return phrases.rejected;
  return code === ALREADY_PENDING ? phrases.walletBusy : `${phrases.walletFailed} ${message}`;
}

function report({ failure, linkIsDead }: Refusal): void {
  if (linkIsDead) {
    byId('why').textContent = failure.error;
    end('dead');
    return;
  }
  const input = inputs().find(({ name }) => name === failure.field);
  const label = input?.labels?.[0];
  const message = byId('error');
  message.textContent = label ? `${label.textContent.trim()}: ${failure.error}` : failure.error;
  if (input?.dataset.group === 'options') startOver();
  // The message goes next to what it is about.
  (label?.closest('.limits') ?? label ?? byId('status')).after(message);
  input?.setAttribute('aria-invalid', 'true');
  input?.focus();
  message.scrollIntoView({ block: 'nearest' });
}

function startOver(): void {
  progress = undefined;
  signed.write(undefined);
  showStep();
}

function listWallets(wallets: Wallet[]): void {
  byId('no-wallet').hidden = wallets.length > 0;
  byId('wallets').replaceChildren(
    ...wallets.map((wallet) => {
      const { name = phrases.browserWallet, icon } = wallet.info ?? {};
      return element(
        'button',
        { type: 'button', className: 'primary', onclick: () => attempt(() => start(wallet)) },
        icon?.startsWith('data:image/') ? element('img', { src: icon, alt: '' }) : '',
        phrases.signWith.replace(WALLET_NAME, () => name),
      );
    }),
  );
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  const current = progress;
  if (current && !byId('finish').hidden) attempt(() => finish(current));
  else if (!setup.needsWallet) attempt(() => start());
});
form.addEventListener('input', () => typed.write(entriesOf(inputs().filter(({ type }) => type !== 'password'))));
byId('back').addEventListener('click', () => attempt(async () => startOver()));

if (setup.needsWallet) {
  watchWallets(listWallets);
  copyOnClick(byId('copy-link'), phrases.copied);
}
fill({ ...setup.resume?.options, ...typed.read() });
progress = setup.resume ? { prepared: setup.resume.prepared, signatures: [] } : signed.read();
showStep();
