import type { ChatId } from '../lib/address.ts';
import type { Network } from '../venues/venue.ts';

export interface VenueConfig {
  apiUrl?: string;
  weightPerMinute?: number;
  settings: Record<string, string>;
}

export interface TelegramConfig {
  token: string;
  webhookSecret?: string;
  apiUrl: string;
}

export interface DiscordConfig {
  applicationId: string;
  publicKey?: string;
  token: string;
  apiUrl: string;
}

/** An OpenAI-compatible endpoint that rewords a score's explanation. */
export interface LlmConfig {
  apiUrl: string;
  model: string;
  apiKey?: string;
}

/** Where each day's digest of scores is written. */
export interface DigestConfig {
  /** Without it, the ValueChain of `network`. */
  rpcUrl?: string;
  /** 64 hex digits. Without it nothing is written. */
  key?: string;
  /** Whose transactions `outcry verify` accepts, where that is not the key's address. */
  address?: string;
}

export interface Config {
  databaseUrl: string;
  /** 64 hex digits each, newest first. */
  encryptionKeys: [string, ...string[]];
  port: number;
  /** Without a trailing slash. */
  publicUrl?: string;
  cronSecret?: string;
  network: Network;
  /** The enabled venues by id, paper included, in the operator's order. */
  venues: Record<string, VenueConfig>;
  /** Where paper's prices come from. `source` is Hyperliquid's settings, whether or not that venue is enabled. */
  paper: { prices: 'live' | 'simulated'; source: VenueConfig };
  telegram?: TelegramConfig;
  discord?: DiscordConfig;
  sosovalue?: { apiKey?: string; apiUrl?: string };
  llm?: LlmConfig;
  digest?: DigestConfig;
  /** When set, nobody else is served. */
  allowedUsers?: ChatId[];
  logLevel: string;
}

/** Where users' browsers reach this deployment. */
export const siteUrl = (config: Config): string => config.publicUrl ?? `http://127.0.0.1:${config.port}`;
