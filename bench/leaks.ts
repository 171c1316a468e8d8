// A thousand calls of the built library in one process, which must give back its memory and threads.
import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import type { Figure } from './figure.js';
import { pathOf } from './paths.js';

const [WARM_UP, CALLS] = [100, 1000];

/** Every tenth call is on two worker threads, and every other one of those is aborted. Linux lists threads in /proc. */
const SCRIPT = `
import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { simulate } from ${JSON.stringify(pathToFileURL(pathOf('dist/index.node.js')))};

async function stateAfter(calls) {
  for (let call = 0; call < calls; call++) {
    const stop = new AbortController();
    const scenario = { radio: { subbands: 8 }, sampling: { positions: 10, draws: 10, seed: call } };
    const onProgress = () => call % 20 === 0 && stop.abort('enough');
    await simulate(scenario, { threads: call % 10 === 0 ? 2 : undefined, signal: stop.signal, onProgress }).catch(
      (reason) => reason === 'enough' || Promise.reject(reason),
    );
  }
  for (let pass = 0; pass < 3; pass++) await sleep(100, gc());
  const { rss, heapUsed } = process.memoryUsage();
  return { rss, heapUsed, threads: readdirSync('/proc/self/task').length, files: readdirSync('/proc/self/fd').length };
}
console.log(JSON.stringify([await stateAfter(${WARM_UP}), await stateAfter(${CALLS})]));`;

export async function measure(): Promise<Figure[]> {
  const printed = execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '--eval', SCRIPT]);
  const [before, after] = JSON.parse(String(printed)) as Record<string, number>[];
  const growth = (key: string): number => after[key] - before[key];
  return [
    { name: `${CALLS} calls add: resident memory`, value: growth('rss') / 1e6, unit: 'MB', atMost: 20 },
    { name: `${CALLS} calls add: JavaScript heap`, value: growth('heapUsed') / 1e6, unit: 'MB', atMost: 2 },
    { name: `${CALLS} calls add: threads`, value: growth('threads'), unit: '', atMost: 0 },
    { name: `${CALLS} calls add: open files`, value: growth('files'), unit: '', atMost: 0 },
  ];
}
