import { expect, it } from 'vitest';
import { parseWebhookUrl, publicHttps } from '../../src/alerts/webhooks/address.ts';

// Both are pure functions: nothing here opens a connection.

it.each(['1.1.1.1', '100.128.0.1', '172.32.0.1', '223.255.255.255', '2606:4700::1111', '2001:4860::1'])(
  'allows %s over https alone',
  (address) => expect([publicHttps('https:', address), publicHttps('http:', address)]).toEqual([true, false]),
);

it.each(
  `0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.1 127.255.0.9 169.254.1.1 172.31.255.255 192.0.0.8 192.168.0.1 198.19.0.1
  203.0.113.5 224.0.0.1 255.255.255.255 :: ::1 ::ffff:127.0.0.1 ::ffff:a00:1 ::10.0.0.1 64:ff9b::a00:1 2002:a00:1::
  2001::1 2001:db8::1 fc00::1 fd12::1 fe80::1 fe80::1%eth0 ff02::1 localhost 1.1.1`.split(/\s+/),
)('refuses %s', (address) => expect(publicHttps('https:', address)).toBe(false));

it.each([
  ['http://example.com', 'notHttps'],
  ['example.com', 'notHttps'],
  ['https://example.com/a b', 'notHttps'],
  ['https://a:b@example.com', 'password'],
  ['https://2130706433/', 'notPublic'],
  ['https://0x7f.1/', 'notPublic'],
  ['https://[::ffff:10.0.0.1]/', 'notPublic'],
  [`https://example.com/${'a'.repeat(500)}`, 'tooLong'],
])('says what is wrong with address %#', (text, reason) => {
  expect(() => parseWebhookUrl(text)).toThrow(`webhooks.problem.${reason}`);
});
