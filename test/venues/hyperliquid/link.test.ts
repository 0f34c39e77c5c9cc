import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { DAY } from '../../../src/lib/time.ts';
import { type Desk, openDesk } from './desk.ts';

let desk: Desk;
beforeEach(async () => {
  desk = await openDesk();
});
afterEach(() => desk.fake.close());

const connected = (wallet = desk.wallet) => ({ address: wallet.address, chainId: 42_161 });
const signAll = (draft, wallet = desk.wallet) =>
  Promise.all(draft.sign.map(({ typedData }) => wallet.signTypedData(typedData)));
const status = async (key) => (await desk.venue.link.check(key)).status;

async function begin({ label = 'outcry-a', days = 30, wallet = desk.wallet } = {}) {
  const [method] = desk.venue.link.methods;
  const expiresAt = ++desk.time.now + days * DAY;
  const prepared = await method.prepare({ wallet: connected(wallet), options: {}, label, expiresAt });
  const draft = JSON.parse(JSON.stringify(prepared));
  const signatures = await signAll(draft, wallet);
  return { draft, signatures, complete: () => method.complete(draft, { signatures, credentials: {} }) };
}

const link = async (options?) => (await begin(options)).complete();

async function beginRevoking(key) {
  desk.time.now++;
  const draft = await desk.venue.link.revoke.prepare(key, connected());
  return { draft, complete: async () => desk.venue.link.revoke.complete(draft, await signAll(draft)) };
}

test('a linked key trades until it expires', async () => {
  const key = await link();
  expect(key).toMatchObject({ owner: desk.key.owner, expiresAt: desk.time.now + 30 * DAY });
  await desk.act(desk.order(), key);
  expect(desk.fake.executed).toMatchObject([{ owner: key.owner, signer: key.signer }]);
  expect(await status(key)).toBe('active');
  desk.time.now += 30 * DAY;
  expect(await status(key)).toBe('revoked');
});

test("an expiry beyond the venue's limit is shortened", async () => {
  expect((await link({ days: 365 })).expiresAt).toBe(desk.time.now + 179 * DAY);
});

test('a wallet that signs with v of 0 or 1 links too', async () => {
  const { signatures, complete } = await begin();
  signatures[0] = signatures[0].replace(/1b$/, '00').replace(/1c$/, '01');
  expect(await status(await complete())).toBe('active');
});

test('completing survives a lost answer and a repeat', async () => {
  const { complete } = await begin();
  desk.fake.failNextWrite({ taken: true, failure: 'reset' });
  expect(await complete()).toEqual(await complete());
});

test('an approval that was dropped gives no key until it is tried again', async () => {
  const { complete } = await begin();
  desk.fake.failNextWrite({ taken: false, failure: '502' });
  await expect(complete()).rejects.toMatchObject({ key: 'hyperliquid.link.unconfirmed' });
  expect(await status(await complete())).toBe('active');
});

test('a wallet without a deposit is told before it signs, and after', async () => {
  const { draft, complete } = await begin({ wallet: privateKeyToAccount(generatePrivateKey()) });
  expect(draft.shown.warnings).toEqual(['hyperliquid.link.noDeposit']);
  await expect(complete()).rejects.toMatchObject({ key: 'hyperliquid.link.noDeposit' });
});

test('full slots are explained before signing, but do not stop a renewal', async () => {
  const [old, other] = [await link(), await link({ label: 'outcry-b' })];
  const fourth = await begin({ label: 'outcry-c' });
  expect(fourth.draft.shown.warnings).toEqual(['hyperliquid.link.slotsFull']);
  await expect(fourth.complete()).rejects.toMatchObject({ key: 'hyperliquid.link.refused' });

  const renewal = await begin();
  expect(renewal.draft.shown.warnings).toEqual([]);
  const renewed = await renewal.complete();
  expect(await Promise.all([old, other, renewed].map(status))).toEqual(['revoked', 'active', 'active']);
});

test("the owner's signature revokes a key, and another wallet is turned away", async () => {
  const key = await link();
  const stranger = connected(privateKeyToAccount(generatePrivateKey()));
  await expect(desk.venue.link.revoke.prepare(key, stranger)).rejects.toMatchObject({
    key: 'hyperliquid.link.wrongWallet',
  });
  await (await beginRevoking(key)).complete();
  await expect(desk.act(desk.order(), key)).rejects.toMatchObject({ reason: 'keyRevoked' });
});

test('revoking a replaced key leaves its successor alone', async () => {
  const old = await link();
  const earlier = await beginRevoking(old);
  const renewed = await link();
  await earlier.complete();
  expect((await beginRevoking(old)).draft.sign).toEqual([]);
  expect(await status(renewed)).toBe('active');
});
