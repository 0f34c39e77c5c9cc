import { RefusedError } from './errors.ts';
import type { HttpResponse } from './http.ts';

/** For a venue whose firewall answers too many requests with a 403 page, which elsewhere means a barred region. */
export function refuseIfFirewalled({ status, text }: HttpResponse): void {
  if (status === 403 && !/^\s*[{[]/.test(text)) {
    throw new RefusedError('rateLimited', "The venue's firewall answered HTTP 403.");
  }
}
