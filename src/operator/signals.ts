import { once } from 'node:events';
import { SECOND } from '../lib/time.ts';

/** Under the 30 s that supervisors commonly allow. What is cut off then is settled by the next tick. */
const PATIENCE = 25 * SECOND;

/** A repeated signal changes nothing, because npm passes on the Ctrl-C that the terminal has already sent. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => controller.abort());
  // The reader of our output has gone, as after `| head`.
  process.stdout.on('error', () => controller.abort());

  stopped(controller.signal).then(() =>
    setTimeout(() => {
      console.error('Stopped with work unfinished. The next start will settle it.');
      process.exit(1);
    }, PATIENCE),
  );
  return controller.signal;
}

export async function stopped(signal: AbortSignal): Promise<void> {
  if (!signal.aborted) await once(signal, 'abort');
}
