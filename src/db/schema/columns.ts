import { customType, text } from 'drizzle-orm/pg-core';
import type { ChatId } from '../../lib/address.ts';

/** A `timestamptz` that the code sees as Unix milliseconds, like every other time. */
export const instant = customType<{ data: number; driverData: string }>({
  dataType: () => 'timestamp with time zone',
  toDriver: (time) => new Date(time).toISOString(),
  fromDriver: (stored) => new Date(stored).getTime(),
});

export const chatId = () => text().$type<ChatId>();
