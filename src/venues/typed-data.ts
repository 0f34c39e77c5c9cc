import { getTypesForEIP712Domain, type TypedDataDomain, type TypedDataParameter } from 'viem';
import type { JsonObject } from '../lib/json.ts';
import type { SignRequest } from './link.ts';

interface TypedData {
  domain: TypedDataDomain;
  types: Record<string, readonly TypedDataParameter[]>;
  primaryType: string;
  message: Record<string, unknown>;
}

/** viem's typed data as `eth_signTypedData_v4` takes it: with the domain's own type, and bigints as JSON. */
export function typedDataRequest({ domain, types, primaryType, message }: TypedData): SignRequest {
  const whole = {
    domain,
    types: { ...types, EIP712Domain: getTypesForEIP712Domain({ domain }) },
    primaryType,
    message,
  };
  const typedData: JsonObject = JSON.parse(JSON.stringify(whole, (_, value: unknown) => toJson(value)));
  return { typedData };
}

function toJson(value: unknown): unknown {
  if (typeof value !== 'bigint') return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}
