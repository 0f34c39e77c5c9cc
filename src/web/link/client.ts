import { byId, copyOnClick, element, entriesOf, fill, inputs, tabMemory } from './dom.ts';
import type { Completed, Failure, Prepared, Setup } from './protocol.ts';
import { connect, mined, send, sign, type Wallet, walletButton, walletTrouble, watchWallets } from './wallet.ts';

/** From `prepare` to the end. */
interface Progress {
  prepared: Prepared;
  /** How many of its transactions are mined. */
  sent: number;
  signatures: string[];
  /** `complete` has succeeded, and only the transactions that it asked for are left. */
  linked?: boolean;
}

class Refusal extends Error {
  constructor(
    readonly failure: Failure,
    readonly linkIsDead = false,
  ) {
    super(failure.error);
  }
}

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
  progress = { prepared, sent: 0, signatures: [] };

  const hasMore =
    byId('finish').querySelector('ol, input') || prepared.send || prepared.copy.length + prepared.warnings.length > 0;
  if (hasMore) showStep();
  else await finish(progress);
}

async function finish(current: Progress): Promise<void> {
  requireFilled('limits', 'credentials');
  await sendAll(current);
  if (current.linked) return end('done');

  for (const prompt of current.prepared.sign.slice(current.signatures.length)) {
    byId('status').textContent = phrases.openWallet;
    if (account) current.signatures.push(await sign(account.wallet, account.address, prompt));
  }
  // If the answer is lost, the grant may still have gone through: the same signatures can then finish the job.
  if (current.signatures.length > 0) signed.write(current);
  const body = { signatures: current.signatures, credentials: entriesOf(inputs('credentials')) };
  const completed = await post<Completed>('complete', body).catch((error: unknown) => {
    showStep();
    throw error;
  });
  if (!completed.send || !account) return end('done');

  signed.write(undefined);
  const prepared = { send: completed.send, sign: [], copy: [], warnings: [phrases.lastStep] };
  progress = { prepared, sent: 0, signatures: [], linked: true };
  showStep();
}

/** After a failure it goes on from the transaction that failed. */
async function sendAll(current: Progress): Promise<void> {
  for (const { transaction } of current.prepared.send?.slice(current.sent) ?? []) {
    if (!account || !setup.chainId) return;
    byId('status').textContent = phrases.openWallet;
    const hash = await send(account.wallet, account.address, setup.chainId, transaction);
    byId('status').textContent = phrases.mining;
    await mined(account.wallet, hash);
    current.sent += 1;
    showStep();
  }
}

function requireFilled(...groups: string[]): void {
  const empty = groups.flatMap(inputs).find((input) => input.validity.valueMissing);
  if (empty) throw new Refusal({ error: phrases.required, field: empty.name });
}

function showStep(): void {
  byId('start').hidden = progress !== undefined;
  byId('finish').hidden = progress === undefined;
  if (!progress) return;

  const { prepared, sent, signatures, linked = false } = progress;
  const steps = prepared.send?.map(({ label }) => label) ?? [];
  const unsent = steps.length > sent;
  if (steps.length > 0 && !linked) steps.push(phrases.grant);
  const items = steps.map((step, index) => element('li', { className: index < sent ? 'sent' : '' }, step));
  byId('back').hidden = linked;
  byId('shown').replaceChildren(
    ...prepared.warnings.map((warning) => element('p', { className: 'warning' }, warning)),
    ...prepared.copy.map(({ label, value }) => {
      const button = element('button', { type: 'button', value }, phrases.copy);
      copyOnClick(button, phrases.copied);
      return element('div', { className: 'copy' }, element('span', {}, label), element('code', {}, value), button);
    }),
    ...(items.length > 0 ? [element('ol', {}, ...items)] : []),
  );
  const unsigned = prepared.sign.length > signatures.length;
  const next = unsigned ? phrases.sign : signatures.length > 0 ? phrases.retry : phrases.finish;
  byId('submit').textContent = unsent ? phrases.proceed : next;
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
    report(error instanceof Refusal ? error : new Refusal({ error: walletTrouble(error, phrases) }));
  } finally {
    delete form.dataset.busy;
    byId('status').textContent = '';
  }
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
    ...wallets.map((wallet) => walletButton(wallet, phrases, () => attempt(() => start(wallet)))),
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
progress = setup.resume ? { prepared: setup.resume.prepared, sent: 0, signatures: [] } : signed.read();
showStep();
