// The Web Workers that compute maps and explain spots. They outlive a map, since they are slow to start.
import { least } from 'd3-array';
import { MimocellError } from '../../errors.js';
import { cached } from '../../kernel/files.js';
import type { Point } from '../../radio/model/setup.js';
import type { AnyResolved } from '../../scenario/schema.js';
import type { MapPlatform, StripPool } from '../../studies/map/map.js';
import { loopsUrl } from '../../studies/map/received.js';
import type { CoverageMap } from '../../studies/map/result.js';
import type { MapJob, Strip } from '../../studies/map/strip.js';
import { WorkerConnection } from '../ask-worker.js';
import type { Spot } from './spot.js';
import type { Question } from './worker.js';

const MOST_WORKERS = 6;

const connections = Array.from(
  { length: Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS) },
  () =>
    new WorkerConnection<Question, Strip | Spot>(
      () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }),
    ),
);

/** What each worker was last told. */
const [jobs, subjects] = [new WeakMap<Worker, MapJob>(), new WeakMap<Worker, string>()];

const fetchOnce = cached(async (address) => {
  const response = await fetch(address);
  if (!response.ok) throw new MimocellError(`the server answered ${response.status}.`);
  return response.arrayBuffer();
});

const readLoops = (): Promise<ArrayBuffer> => fetchOnce(loopsUrl().href);

const createPool = (job: MapJob): StripPool => ({
  width: connections.length,
  compute(task) {
    const connection = least(connections, ({ backlog }) => backlog)!;
    const isKnown = jobs.get(connection.start()) === job;
    jobs.set(connection.start(), job);
    return connection.ask({ task, ...(!isKnown && { job }) }) as Promise<Strip>;
  },
  close: async () => {},
});

export const WORKERS: MapPlatform = { read: readLoops, createPool };

/** The first worker and the map's loops can load while the view does. A failure is reported by the first map. */
export function warmUp(): void {
  connections[0].start();
  readLoops().catch(() => {});
}

export async function explainSpot(scenario: AnyResolved, thresholds: CoverageMap['thresholds'], point: Point) {
  const [[connection], text, module] = [
    connections,
    JSON.stringify([scenario, thresholds]),
    await WebAssembly.compile(await readLoops()),
  ];
  const isKnown = subjects.get(connection.start()) === text;
  subjects.set(connection.start(), text);
  return connection.ask({ point, ...(!isKnown && { subject: [module, scenario, thresholds] }) }) as Promise<Spot>;
}
