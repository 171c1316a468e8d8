// The library's calls, in a browser. All their arithmetic is done in Web Workers.
import { InputError } from '../errors.js';
import type { Kernel } from '../kernel/kernel.js';
import type { CheckedLink } from '../kernel/link-rates.js';
import { loadKernel } from '../kernel/load.browser.js';
import { DEFAULT_KERNEL, NATIVE_KERNEL } from '../kernel/variants.js';
import { copyOf, copyOptions } from '../runtime/arguments.js';
import { WorkerConnection } from '../runtime/ask-worker.js';
import { createWebExecutor } from '../runtime/executors/browser/threads.browser.js';
import { checkOptions, type RunOptions } from '../runtime/options.js';
import { singleJob, sweepJob } from '../runtime/plan/job.js';
import { pageTerrainLoader } from '../runtime/terrain.browser.js';
import type { RasterFile } from '../scenario/embedded.js';
import type { AnyScenario, Scenario, SystemScenario, SystemSweepAxes } from '../scenario/schema.js';
import type { SweepAxes } from '../scenario/sweep.js';
import { rateLink, type Link, type LinkRates } from './capacity/link.js';
import type { Result, SweepResult } from './capacity/result.js';
import { runJob, type StudyPlatform } from './jobs.js';
import { runLink, type LinkControl } from './link/index.js';
import type { SingleLinkOptions } from './link/options.js';
import type { SingleLinkResult } from './link/result.js';
import type { MapOptions } from './map/options.js';
import type { CoverageMap } from './map/result.js';
import type { Outcome, SystemResult, SystemSweepResult } from './nr/results/result.js';
import { studyKind } from './registry.js';
import { POOLS } from './workers.browser.js';

function loadWebKernel(name = DEFAULT_KERNEL) {
  if (name !== NATIVE_KERNEL) return loadKernel(name);
  const why = 'The native kernel is machine code for Node, which a browser cannot run.';
  throw new InputError(`${why} Use simd, which gives the same results.`, 'kernel');
}

const lacking = (option: string, why: string) => () => Promise.reject(new InputError(why, option));

export const BROWSER: StudyPlatform = {
  chooseKernel: (_, { kernel }) => loadWebKernel(kernel),
  createExecutor: (kernel, stage, threads) =>
    createWebExecutor(POOLS[studyKind(stage.study.kind)], kernel, stage, threads),
  loadTerrains: pageTerrainLoader(),
  openCheckpoint: lacking('checkpoint', 'A checkpoint is a file, which a browser cannot keep. Leave the option out.'),
  openQueue: lacking('queue', 'A queue is on Redis, which a browser cannot reach. Leave the option out.'),
  findPolicy: lacking('policy', 'A policy is a file of code, which only Node can load. Leave the option out.'),
  forecast: lacking('onForecast', 'A forecast would hold up the page. Use onProgress instead.'),
};

/** What a 5G NR network delivers, with 95 % intervals. */
export function simulate(scenario: SystemScenario, options?: RunOptions<SystemResult>): Promise<SystemResult>;
/** The ergodic and outage capacity of a cell, with 95 % intervals. */
export function simulate(scenario?: Scenario, options?: RunOptions<Result>): Promise<Result>;
/** For a scenario that may be of either engine, such as one from a file. The result's `kind` says which. */
export function simulate(
  scenario: AnyScenario,
  options?: RunOptions<Result | SystemResult>,
): Promise<Result | SystemResult>;
export async function simulate(
  scenario?: AnyScenario,
  options?: RunOptions<Result> | RunOptions<SystemResult>,
): Promise<Outcome> {
  return runJob(BROWSER, singleJob(copyOf(scenario)), copyOptions(options) as RunOptions<Outcome>);
}

/** A system-level result for each point of a grid, on shared drops. */
export function sweep(
  scenario: SystemScenario,
  axes?: SystemSweepAxes,
  options?: RunOptions<SystemSweepResult>,
): Promise<SystemSweepResult>;
/** A result for each point of a grid, on shared random numbers. `axes` add to the scenario's `sweep` section. */
export function sweep(scenario?: Scenario, axes?: SweepAxes, options?: RunOptions<SweepResult>): Promise<SweepResult>;
/** For a scenario that may be of either engine, such as one from a file. The result's `kind` says which. */
export function sweep(
  scenario: AnyScenario,
  axes?: SweepAxes | SystemSweepAxes,
  options?: RunOptions<SweepResult | SystemSweepResult>,
): Promise<SweepResult | SystemSweepResult>;
export async function sweep(
  scenario?: AnyScenario,
  given?: SweepAxes | SystemSweepAxes,
  options?: RunOptions<SweepResult> | RunOptions<SystemSweepResult>,
): Promise<Outcome> {
  return runJob(
    BROWSER,
    sweepJob(copyOf(scenario), copyOf(given) as SweepAxes),
    copyOptions(options) as RunOptions<Outcome>,
  );
}

/** Received power, best server, SINR, rate and coverage on a grid, with each sector's figures. It needs no `network.area`. */
export async function coverageMap(
  scenario?: Scenario | SystemScenario,
  options: MapOptions = {},
): Promise<CoverageMap> {
  [scenario, options] = [copyOf(scenario), copyOptions(options)];
  if (options?.against) options.against = copyOf(options.against);
  return (await import('./map/map.js')).computeMap(BROWSER, scenario, options);
}

/**
 * What a scenario's `files` needs for a raster of its terrain, under the name that its key gives. The page then keeps the file.
 * @param files One raster, with any .prj file, or the tiles that a folder would have.
 */
export async function openRaster(...files: File[]): Promise<RasterFile> {
  if (files.length === 0 || !files.every((file) => file instanceof File))
    throw new InputError('openRaster takes one or more files.');
  const { fileOfBlob, holdRasters } = await import('../scenario/rasters/blobs.js');
  return holdRasters(
    files[0].name,
    files.map((file) => fileOfBlob(file.name, file)),
  );
}

/** The capacity of one fading link against SNR, for each model and size. */
export function link(options?: SingleLinkOptions, control?: LinkControl): Promise<SingleLinkResult> {
  return runLink(BROWSER, options, control);
}

const linkWorker = new WorkerConnection<[Kernel, CheckedLink], number[]>(
  () => new Worker(new URL('./capacity/link-worker.browser.js', import.meta.url), { type: 'module' }),
);

/** The capacity of one link under each `csit` mode, in b/s/Hz. */
export async function linkCapacity(link: Link, options: Pick<RunOptions, 'kernel'> = {}): Promise<LinkRates> {
  checkOptions(options, ['kernel']);
  return rateLink(
    () => loadWebKernel(options.kernel),
    link,
    (...question) => linkWorker.ask(question),
  );
}
