import { concat, type Hex, hashTypedData, keccak256, numberToHex, recoverAddress, toHex, zeroAddress } from 'viem';
import * as z from 'zod';

const hex = (digits: string) => z.string().regex(new RegExp(`^0x[0-9a-fA-F]{${digits}}$`));
const uint = z.int().nonnegative();
const number = z.string().regex(/^\d+(\.\d+)?$/);

// The venue decodes a body and encodes it again to hash it. Parsing puts keys in the order written here, so a sender
// that hashed another order, or trailing zeros, recovers to a stranger's address.
const normal = number.transform((text) => text.replace(/(\.\d*?)0+$/, '$1').replace(/\.$/, ''));
const OrderWire = z.strictObject({
  a: uint,
  b: z.boolean(),
  p: normal,
  s: normal,
  r: z.boolean(),
  t: z.union([
    z.strictObject({ limit: z.strictObject({ tif: z.enum(['Gtc', 'Ioc', 'Alo']) }) }),
    z.strictObject({
      trigger: z.strictObject({ isMarket: z.boolean(), triggerPx: normal, tpsl: z.enum(['tp', 'sl']) }),
    }),
  ]),
  c: hex('32').toLowerCase().optional(),
});
export type OrderWire = z.infer<typeof OrderWire>;

export const Body = z.strictObject({
  action: z.discriminatedUnion('type', [
    z.strictObject({
      type: z.literal('order'),
      orders: z.array(OrderWire).min(1),
      grouping: z.enum(['na', 'positionTpsl']),
    }),
    z.strictObject({ type: z.literal('cancel'), cancels: z.array(z.strictObject({ a: uint, o: uint })).min(1) }),
    z.strictObject({ type: z.literal('updateLeverage'), asset: uint, isCross: z.boolean(), leverage: uint }),
    z.strictObject({
      type: z.literal('approveAgent'),
      signatureChainId: hex('1,16'),
      hyperliquidChain: z.enum(['Mainnet', 'Testnet']),
      agentAddress: hex('40').toLowerCase(),
      agentName: z.string(),
      nonce: uint,
    }),
  ]),
  nonce: uint,
  signature: z.strictObject({ r: hex('1,64'), s: hex('1,64'), v: z.literal([27, 28]) }),
  expiresAfter: uint.optional(),
});
export type Body = z.infer<typeof Body>;

const bigEndian = (value: number, bytes: number) => [
  ...Buffer.from(value.toString(16).padStart(bytes * 2, '0'), 'hex'),
];

/** MessagePack in its shortest forms, for the values that actions hold. */
function pack(value: unknown): number[] {
  if (typeof value === 'boolean') return [value ? 0xc3 : 0xc2];
  if (typeof value === 'number') {
    if (value < 128) return [value];
    const width = [1, 2, 4, 8].findIndex((bytes) => value < 256 ** bytes);
    return [0xcc + width, ...bigEndian(value, 2 ** width)];
  }
  if (typeof value === 'string') {
    return [...(value.length < 32 ? [0xa0 + value.length] : [0xd9, value.length]), ...Buffer.from(value)];
  }
  if (Array.isArray(value)) {
    return [
      ...(value.length < 16 ? [0x90 + value.length] : [0xdc, ...bigEndian(value.length, 2)]),
      ...value.flatMap(pack),
    ];
  }
  const entries = Object.entries(value as object);
  return [0x80 + entries.length, ...entries.flat().flatMap(pack)];
}

const fields = (list: string) =>
  list.split(',').map((field) => ({ type: field.split(' ')[0], name: field.split(' ')[1] }));

function digest({ action, nonce, expiresAfter }: Body, network: string): Hex {
  if (action.type === 'approveAgent') {
    const chainId = Number(action.signatureChainId);
    const primaryType = 'HyperliquidTransaction:ApproveAgent';
    return hashTypedData({
      domain: { name: 'HyperliquidSignTransaction', version: '1', chainId, verifyingContract: zeroAddress },
      types: { [primaryType]: fields('string hyperliquidChain,address agentAddress,string agentName,uint64 nonce') },
      primaryType,
      message: action,
    });
  }
  const expiry: Hex[] = expiresAfter === undefined ? [] : ['0x00', numberToHex(expiresAfter, { size: 8 })];
  const connectionId = keccak256(
    concat([toHex(Uint8Array.from(pack(action))), numberToHex(nonce, { size: 8 }), '0x00', ...expiry]),
  );
  return hashTypedData({
    domain: { name: 'Exchange', version: '1', chainId: 1337, verifyingContract: zeroAddress },
    types: { Agent: fields('string source,bytes32 connectionId') },
    primaryType: 'Agent',
    message: { source: network === 'mainnet' ? 'a' : 'b', connectionId },
  });
}

export async function recoverSigner(body: Body, network: string): Promise<string> {
  const { r, s, v } = body.signature;
  const signature = { r: r as Hex, s: s as Hex, v: BigInt(v) };
  return (await recoverAddress({ hash: digest(body, network), signature })).toLowerCase();
}
