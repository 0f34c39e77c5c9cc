import { Hono } from 'hono';
import type { Services } from '../../services.ts';

export function linkRoutes(_services: Services, _flush: () => void): Hono {
  return new Hono();
}
