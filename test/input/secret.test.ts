import { expect, test } from 'vitest';
import { detectSecret } from '../../src/input/secret.ts';

const hex = '4c0883a6'.repeat(8);
const lighter = '4c0883a6'.repeat(10);
const base58 = '5Kd3NBUAdUn'.repeat(8);
const words = 'legal winner thank year wave sausage worth useful legal winner thank yellow'.split(' ');

test.each([
  ['hex with no prefix', hex],
  ['hex called a key', `/connect my private key is 0x${hex}`],
  ['a line of a settings file', `PRIVATE_KEY="0x${hex}"`],
  ['hex called a key in Chinese', `私钥0x${hex}`],
  ['a Stark key with no leading zero', `key 0x${hex.slice(1)}`],
  ['a Lighter key', `0x${lighter}`],
  ['base58 called a secret', `secret: ${base58}`],
  ['a Solana key file', JSON.stringify(Array.from({ length: 64 }, (_, index) => index * 3))],
  ['a key beside an explorer link', `https://etherscan.io/tx/0x${hex} ${hex}`],
  ['a phrase within a sentence', `here it is: ${words.join(' ')}, ok?`],
  ['a numbered phrase', words.map((word, index) => `${index + 1}. ${word.toUpperCase()}`).join('\n')],
  ['a Chinese phrase', [...'的一是在不了有和人这中大'].join(' ')],
  ['a Japanese phrase', 'あいこくしん あいさつ あいだ あおぞら あかちゃん あきる '.repeat(2)],
])('%s is certain', async (_, text) => {
  expect(await detectSecret(text)).toBe('certain');
});

test.each([
  ['what may be a transaction hash', `0x${hex}`],
  ['hex called a hash', `tx hash ${hex}`],
  ['a hash sent in private', `sent in private 0x${hex}`],
  ['what may be a Lighter hash', lighter],
  ['what may be a Solana signature', base58],
  ['a phrase with a slip', words.with(5, 'sausgae').join(' ')],
])('%s is only possible', async (_, text) => {
  expect(await detectSecret(text)).toBe('possible');
});

test.each([
  ['an order', '/long ETH $500 5x tp 4000 sl 3200'],
  ['an address', `my key's wallet is 0x${hex.slice(0, 40)}`],
  ['a Solana address', base58.slice(0, 44)],
  ['explorer links', `https://app.hyperliquid.xyz/explorer/tx/0x${hex} solscan.io/tx/${base58}`],
  ['prose', 'please could you tell them what happened with the order that was placed this morning before lunch'],
  ['one word repeated', 'moon '.repeat(20)],
])('%s is no secret', async (_, text) => {
  expect(await detectSecret(text)).toBeUndefined();
});
