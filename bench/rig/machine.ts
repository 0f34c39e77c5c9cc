import { closeSync, fdatasyncSync, openSync, readFileSync, writeSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { median, ms } from './figure.ts';

const proc = (pid: number, file: string) => readFileSync(`/proc/${pid}/${file}`, 'utf8');

export const residentMegabytes = (pid: number) => Number(/VmRSS:\s+(\d+)/.exec(proc(pid, 'status'))[1]) / 1024;

/** Of a process and its children, living or ended. Linux counts in hundredths of a second. */
export function cpuMilliseconds(pid: number): number {
  try {
    const ticks = proc(pid, 'stat').split(') ')[1].split(' ').slice(11, 15);
    const children = proc(pid, `task/${pid}/children`).split(' ').filter(Boolean);
    const times = [...ticks.map((each) => Number(each) * 10), ...children.map(Number).map(cpuMilliseconds)];
    return times.reduce((sum, each) => sum + each);
  } catch {
    // A child that ended just now.
    return 0;
  }
}

/** How long the disk under `folder` takes to make a page durable, as each commit must. */
function flushTime(folder: string) {
  const file = openSync(join(folder, 'flushed'), 'w');
  const times = Array.from({ length: 50 }, () => {
    const started = performance.now();
    writeSync(file, Buffer.alloc(8192, 1), 0, 8192, 0);
    fdatasyncSync(file);
    return performance.now() - started;
  });
  closeSync(file);
  return median(times);
}

export const describeMachine = (folder: string) =>
  `${availableParallelism()} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, ` +
  `${ms(flushTime(folder))} to flush the disk, Node ${process.versions.node}`;
