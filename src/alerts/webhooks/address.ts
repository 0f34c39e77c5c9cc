import { BlockList, isIP } from 'node:net';
import { Problem } from '../../lib/problem.ts';

/** Whether a request may go to this IP address with this protocol, such as `https:`. */
export type Rule = (protocol: string, address: string) => boolean;

const LONGEST_URL = 500;

function ranges(family: 'ipv4' | 'ipv6', subnets: string[]): BlockList {
  const list = new BlockList();
  for (const [network = '', prefix] of subnets.map((subnet) => subnet.split('/'))) {
    list.addSubnet(network, Number(prefix), family);
  }
  return list;
}

/** Private, shared, loopback, link-local, reserved for documentation or protocols, and multicast. */
const SPECIAL_V4 = ranges('ipv4', [
  '0.0.0.0/8',
  '10.0.0.0/8',
  '100.64.0.0/10',
  '127.0.0.0/8',
  // Azure's host services, which look public.
  '168.63.129.16/32',
  '169.254.0.0/16',
  '172.16.0.0/12',
  '192.0.0.0/24',
  '192.0.2.0/24',
  '192.88.99.0/24',
  '192.168.0.0/16',
  '198.18.0.0/15',
  '198.51.100.0/24',
  '203.0.113.0/24',
  '224.0.0.0/3',
]);

/** Allowing only global unicast also shuts out IPv4-mapped and NAT64 addresses, which can hide a private one. */
const GLOBAL_V6 = ranges('ipv6', ['2000::/3']);
/** Protocol assignments with Teredo, documentation, and 6to4. */
const SPECIAL_V6 = ranges('ipv6', ['2001::/23', '2001:db8::/32', '2002::/16', '3fff::/20']);

export const publicHttps: Rule = (protocol, address) => {
  if (protocol !== 'https:') return false;
  if (isIP(address) === 4) return !SPECIAL_V4.check(address, 'ipv4');
  return isIP(address) === 6 && GLOBAL_V6.check(address, 'ipv6') && !SPECIAL_V6.check(address, 'ipv6');
};

/** The URL's host, if that is an IP address. `URL` has already turned forms such as `0x7f.1` into the usual one. */
export function literalAddress({ hostname }: URL): string | undefined {
  const host = hostname.replace(/^\[|\]$/g, '');
  return isIP(host) ? host : undefined;
}

/** Refuses what can be told from the text. A name can point anywhere later, so it is judged at each delivery. */
export function parseWebhookUrl(text: string): URL {
  if (text.length > LONGEST_URL) throw new Problem('webhooks.problem.tooLong', { limit: LONGEST_URL });
  const url = !/\s/.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'https:') throw new Problem('webhooks.problem.notHttps');
  if (url.username || url.password) throw new Problem('webhooks.problem.password');
  const address = literalAddress(url);
  if (address && !publicHttps(url.protocol, address)) throw new Problem('webhooks.problem.notPublic', { address });
  return url;
}
