// What `mimocell map` does.
import { availableParallelism } from 'node:os';
import { extname, join } from 'node:path';
import { InputError } from '../errors.js';
import { countProgress } from '../runtime/count-progress.js';
import { singleJob, type Job } from '../runtime/plan/job.js';
import { OutputFolder } from '../output/output-folder.node.js';
import { asksForSystem } from '../scenario/engines.js';
import type { Scenario } from '../scenario/schema.js';
import { coverageMap } from '../studies/map/map.node.js';
import type { MapOptions } from '../studies/map/options.js';
import { assumptionsText } from '../studies/map/output/assumptions.js';
import { MAP_FILES } from '../studies/map/output/files.js';
import { gridText, mapJson, networkTable, sectorTable } from '../studies/map/output/sector-tables.js';
import type { CoverageMap } from '../studies/map/result.js';
import { USUAL_MOST_THREADS } from '../studies/map/threads.node.js';
import type { EstimateFlags } from './estimate.js';
import { checkNotOverwritten, type Input } from './inputs.js';
import { namesFolder } from './output.js';
import { printLine, printThenWrite, warnOnce } from './print.js';
import { formatDuration } from './progress-bar.js';
import { watchProgress } from './progress.js';
import { columns } from './result-text.js';
import { withScenario, type ScenarioFlags } from './scenario-input.js';
import { finishDespiteSignals, Interrupted, withSignals } from './signals.js';

export interface MapFlags
  extends ScenarioFlags, EstimateFlags, Pick<MapOptions, 'step' | 'minSinr' | 'minPower' | 'threads'> {
  against?: string;
  origin?: string;
  out?: string;
  force?: boolean;
}

/** Of a larger network, the terminal shows the sectors with the least coverage. */
const MOST_ROWS = 30;

function mapText(map: CoverageMap): string {
  const serving = map.sectors.filter(({ areaKm2 }) => areaKm2 > 0);
  const shown =
    serving.length > MOST_ROWS ? serving.toSorted((a, b) => a.coverage! - b.coverage!).slice(0, MOST_ROWS) : serving;
  const [network, sectors] = [networkTable(map), sectorTable(map, shown)];
  const lines = [
    `${map.scenario.title ? `${map.scenario.title}: ` : ''}${gridText(map)}.`,
    assumptionsText(map)
      .replace(/(.{1,100})(?: |$)/g, '$1\n')
      .trim(),
    columns([network.head, ...network.rows] as string[][], 1),
    ...(shown.length < serving.length
      ? [`The ${shown.length} sectors with the least coverage, of ${serving.length}:`]
      : []),
    columns(
      [sectors.head, ...sectors.rows] as string[][],
      (column) => column === 0 || column === sectors.head.length - 1,
    ),
  ];
  return `${lines.join('\n\n')}\n`;
}

async function openFolder(out: string, inputs: Input[], force?: boolean): Promise<OutputFolder> {
  if (!(await namesFolder(out)))
    throw new InputError(
      `--out writes a folder of files, not one ${extname(out)} file. For a folder of that name, write ${out}/.`,
    );
  await checkNotOverwritten(
    '--out',
    out,
    inputs,
    MAP_FILES.map((name) => join(out, name)),
  );
  return OutputFolder.open(out, { kind: 'map', mayWrite: (name) => MAP_FILES.includes(name) }, { force });
}

/** The runs that give the sectors' loads. */
const systemJobs = (scenario: Scenario, { against }: MapOptions): Job[] =>
  [scenario, against].filter((own) => own !== undefined && asksForSystem(own)).map(singleJob);

async function supervised(scenario: Scenario, options: MapOptions): Promise<CoverageMap> {
  const controller = new AbortController();
  const progress = await watchProgress(
    ({ seconds }) =>
      `This map takes about ${formatDuration(seconds)} more. Twice the --step takes a quarter of the time.`,
  );
  let report: ((done: number) => void) | undefined;
  const onProgress: MapOptions['onProgress'] = ({ done, total }) => {
    (report ??= countProgress(total, progress.onProgress))(done);
    if (done < total || systemJobs(scenario, options).length === 0) return;
    progress.stop();
    console.error("The pixels are done. The sectors' loads now take as long as mimocell run does on this scenario.");
  };
  const onWarning = (text: string) => warnOnce(text, progress.say);
  try {
    return await withSignals(
      (signal) => controller.abort(new Interrupted(signal)),
      () => coverageMap(scenario, { ...options, onProgress, onWarning, signal: controller.signal }),
    );
  } finally {
    progress.stop();
  }
}

/** What a pixel of each scenario takes in memory: its five layers, their changes, and one layer as it is written. */
const BYTES_PER_PIXEL = 32;
const [THREAD_MEGABYTES, REPORT_MEGABYTES, TRIAL_SECONDS] = [30, 100, 1];
/** Roughly, for its GeoTIFFs and pictures. */
const WRITING_SECONDS_PER_PIXEL = 2e-6;

/** Computes the map's first strips on one thread, and stops. */
async function estimateMap(scenario: Scenario, options: MapOptions, flags: MapFlags): Promise<void> {
  const [controller, startSeconds] = [new AbortController(), process.uptime()];
  let [first, last, pixels] = [{ done: 0, at: 0 }, { done: 0, at: 0 }, 0];
  function onProgress({ done, total }: { done: number; total: number }): void {
    [last, pixels] = [{ done, at: process.uptime() }, total];
    if (first.done === 0) first = last;
    if (done === total || last.at - first.at > TRIAL_SECONDS) controller.abort();
  }
  await coverageMap(scenario, {
    ...options,
    threads: 1,
    signal: controller.signal,
    onProgress,
    onWarning: warnOnce,
  }).catch((error) => {
    if (error !== controller.signal.reason) throw error;
  });
  const computing = last.done > first.done ? (pixels * (last.at - first.at)) / (last.done - first.done) : 0;
  const threads =
    computing < 2 * TRIAL_SECONDS ? 1 : Math.min(flags.threads ?? USUAL_MOST_THREADS, availableParallelism());
  const [writing, report] = flags.out ? [startSeconds + pixels * WRITING_SECONDS_PER_PIXEL, REPORT_MEGABYTES] : [0, 0];
  const tasks = systemJobs(scenario, options).map((job) => ({ job }));
  const drops =
    tasks.length > 0
      ? await (await import('../runtime/estimate.node.js')).estimateTasks(tasks, { threads: flags.threads })
      : undefined;
  const megabytes = Math.round(
    (drops?.megabytes ?? process.memoryUsage.rss() / 1e6) +
      (pixels * BYTES_PER_PIXEL) / 1e6 +
      (threads > 1 ? threads * THREAD_MEGABYTES : 0) +
      report,
  );
  const seconds = first.at + computing / threads + (drops?.seconds ?? 0) + writing;
  printLine(
    flags.json
      ? JSON.stringify({ seconds: Number(seconds.toPrecision(3)), megabytes })
      : `${pixels.toLocaleString('en')} pixels${drops ? ' and the drops' : ''} take about ${formatDuration(seconds)} on ${threads} ${threads > 1 ? 'threads' : 'thread'}, and about ${megabytes} MB.`,
  );
}

export async function runMap(path: string | undefined, flags: MapFlags): Promise<void> {
  const { step, minSinr, minPower, threads, out, json } = flags;
  const origin = flags.origin
    ?.split(/[,; ]+/)
    .map((part) => (part === '' ? NaN : Number(part))) as MapOptions['origin'];
  const other =
    flags.against === undefined
      ? undefined
      : await withScenario(flags.against, {}, async (scenario, inputs) => ({ scenario, inputs }));
  await withScenario(path, flags, async (scenario, inputs) => {
    const output =
      out === undefined ? undefined : await openFolder(out, [...inputs, ...(other?.inputs ?? [])], flags.force);
    const options = { step, minSinr, minPower, threads, origin, against: other?.scenario };
    if (flags.estimate) return estimateMap(scenario, options, flags);
    const map = await supervised(scenario, options);
    await finishDespiteSignals(() =>
      printThenWrite(json ? mapJson(map) : mapText(map), async () => {
        if (!output) return console.error('Nothing is written without --out DIR.');
        await (await import('../studies/map/output/folder.node.js')).writeMapFolder(map, output);
        if (map.grid.unit === 'metres')
          console.error('The sites are in metres, so there is no map.kmz. --origin LAT,LON puts them on the Earth.');
        console.error(`Wrote ${out}, a folder: open its report.html`);
      }),
    );
  });
}
