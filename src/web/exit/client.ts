import { fromAtoms } from '../../venues/chain/calls.ts';
import { byId, element } from '../link/dom.ts';
import { type Wallet, walletButton, walletTrouble, watchWallets } from '../link/wallet.ts';
import { connectOwner, type Owner, type Step } from './owner.ts';
import { PLACES, type Place } from './places.ts';
import { language, phrasesOn, text } from './text.ts';

const choice = byId<HTMLSelectElement>('place');
const place = (): Place => PLACES[choice.selectedIndex] as Place;
const phrases = (): ReturnType<typeof phrasesOn> => phrasesOn(place().chain.id);
const say = (status: string): void => byId('status').replaceChildren(status);
let busy = false;

/** Runs one thing at a time. `work` gives the sentence to end on. */
async function attempt(work: () => Promise<string>): Promise<void> {
  if (busy) return;
  busy = true;
  byId('error').textContent = '';
  say(phrases().openWallet);
  try {
    say(await work());
  } catch (error) {
    say('');
    byId('error').textContent = walletTrouble(error, phrases());
  } finally {
    busy = false;
  }
}

/** One part that cannot be read must not stand in the way of the others. */
async function show(owner: Owner): Promise<void> {
  const [orders, holdings] = await Promise.all(
    [
      owner.orders().then(({ length }) => `${length}`),
      owner
        .holdings()
        .then(
          (all) =>
            all.map(({ token, atoms }) => `${fromAtoms(atoms, token.decimals)} ${token.symbol}`).join('\n') ||
            text.nothing,
        ),
    ].map((reading) => reading.catch(() => text.unread)),
  );
  const fact = (name: string, value = ''): HTMLElement =>
    element('div', {}, element('dt', {}, name), element('dd', { innerText: value }));
  byId('account').textContent = owner.account;
  byId('facts').replaceChildren(fact(text.orders, orders), fact(text.free, holdings));
}

async function start(wallet: Wallet): Promise<string> {
  const owner = await connectOwner(wallet, place());
  await show(owner);
  for (const button of document.querySelectorAll<HTMLElement>('[data-step]')) {
    const step = button.dataset.step as Step;
    button.onclick = () =>
      attempt(async () => {
        const acted = await owner.run(step, () => say(phrases().mining)).finally(() => show(owner));
        return acted ? text.done[step] : text.idle;
      });
  }
  byId('start').hidden = true;
  byId('holdings').hidden = false;
  byId('finish').hidden = false;
  return '';
}

document.documentElement.lang = language;
document.title = `${text.title} · Outcry`;
for (const node of document.querySelectorAll<HTMLElement>('[data-text]')) {
  node.textContent = `${text[node.dataset.text as keyof typeof text]}`;
}
choice.append(...PLACES.map(({ custody, chain }) => element('option', {}, `${custody.name} · ${chain.name}`)));
watchWallets((wallets) => {
  byId('no-wallet').hidden = wallets.length > 0;
  byId('wallets').replaceChildren(
    ...wallets.map((wallet) => walletButton(wallet, phrases(), () => attempt(() => start(wallet)))),
  );
});
