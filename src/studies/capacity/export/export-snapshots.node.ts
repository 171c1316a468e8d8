// The snapshots of a scenario into an .npz or .mat file, a few at a time.
import { InputError } from '../../../errors.js';
import { numbersOf, type ArraySpec } from '../../../output/arrays/writer.js';
import { countProgress } from '../../../runtime/count-progress.js';
import { loadPortableKernel } from '../../../runtime/executors/node/choose-kernel.node.js';
import { loadTerrains } from '../../../runtime/executors/node/host.node.js';
import { terrainRemarks } from '../../../runtime/terrain.js';
import { absencesOf } from '../../../scenario/defaults.js';
import { landOfRun } from '../../../scenario/land.js';
import { LIMITS } from '../../../scenario/limits.js';
import { toGround } from '../../../scenario/network.js';
import { toParsed } from '../../../scenario/parsed.js';
import { resolveAny } from '../../../scenario/resolve.js';
import type { AnyResolved, ResolvedScenario } from '../../../scenario/schema.js';
import { getKey, withKey } from '../../../scenario/tree.js';
import { LIGHT_METRES_PER_SECOND } from '../../../scenario/units.js';
import { isSystemScenario } from '../../nr/scenario.js';
import { samplerOf, snapshotCount } from '../channels.js';
import { channelWarnings } from '../warnings.js';
import { planFile } from './export-file.node.js';
import { asksForPaths, chosenArrays, timeSeriesOf, type ExportReader, type ExportReport } from './export-options.js';
import { fixedArrays, timesArray, type FixedArray } from './fixed-arrays.js';
import { fixedPathArrays, pathArrays } from './path-arrays.js';
import { computeRows, exportThreads, threadBytes, type RowsWork } from './rows-threads.node.js';
import { isFading, snapshotArrays, type SnapshotArray } from './snapshot-arrays.js';

/** The kernel's vectors, its record and their copies, in doubles for each of the taps' own. */
const COPIES_OF_TAPS = 5;

/** In a MAT-file, H and R are (rx, tx, subband, step, snapshot), as `mimocell capacity` reads them. */
function specOf(array: SnapshotArray, count: number, steps?: number): ArraySpec {
  const { name, type } = array;
  const shape = [count, ...(steps && isFading(array) ? [steps] : []), ...array.shape];
  const backwards = shape.map((_, axis) => axis).reverse();
  const matlabAxes = [backwards[1], backwards[0], ...backwards.slice(2)];
  return { name, type, shape, ...(['H', 'R'].includes(name) && { matlabAxes }) };
}

/** The paths that a system-level scenario has are those of snapshots with the same links. */
function asSnapshots(scenario: AnyResolved): ResolvedScenario {
  if (!isSystemScenario(scenario)) return scenario;
  const links = ['nr', 'preset', 'sampling.precision', 'network.strongestInterferers'].reduce(
    (own, key) => withKey(own, key, undefined),
    scenario,
  );
  return resolveAny(
    [...absencesOf(links).keys()]
      .filter((key) => getKey(links, key) !== undefined)
      .reduce((own, key) => withKey(own, key, undefined), links),
  ) as ResolvedScenario;
}

/** Checks everything that can be checked before the work. */
export async function planSnapshotExport(given: AnyResolved, read: ExportReader) {
  const scenario = asSnapshots(given);
  const hasPaths = asksForPaths(read);
  const [options, { spelling }] = [read.values, read];
  const stray = (['slots', 'drops', 'firstDrop', 'serving'] as const).find((name) => options[name] !== undefined);
  if (stray) {
    if (hasPaths) throw read.fault(stray, `Paths have places and no slots. Give ${spelling('snapshots')}.`);
    const purpose = 'is for a system-level scenario, which has an nr section or an imt2020 or 6g preset';
    throw new InputError(`${spelling(stray)} ${purpose}. For this one, give ${spelling('snapshots')}.`, stray);
  }
  const [count, times] = [snapshotCount(scenario, options.snapshots), timeSeriesOf(read)];
  const ground = toGround(given);
  const own = samplerOf(scenario);
  const sampler = { ...own, setup: { ...own.setup, ...landOfRun(toParsed(given), ground) }, area: ground.area };
  await loadTerrains([sampler.setup.land]);
  if (hasPaths && sampler.setup.fading !== 'rays')
    throw read.fault('arrays', `The model ${scenario.channel.model} has Gaussian matrices, and no paths.`);
  const { usual, response, labels } = snapshotArrays(sampler, scenario.csit);
  const unchanging = [...fixedArrays(scenario), ...(times ? [timesArray(times.steps, times.intervalSeconds)] : [])];
  const paths = hasPaths ? [...pathArrays(sampler), ...fixedPathArrays(sampler, toParsed(scenario))] : [];
  const others = [...usual, ...response, ...labels, ...unchanging];
  const known = [...paths, ...others.filter(({ name }) => !paths.some((own) => own.name === name))];
  const chosen = chosenArrays<SnapshotArray | FixedArray>(read, known, [...usual, ...unchanging]);
  const [growing, fixed] = [chosen.filter((array) => 'of' in array), chosen.filter((array) => 'values' in array)];
  if (times && !growing.some(isFading))
    throw read.fault('steps', 'None of these arrays changes with time. Add H, R, taps or a capacity.');

  const specs = growing.map((array) => specOf(array, count, times?.steps));
  const rowBytes = (specs.reduce((sum, spec) => sum + numbersOf(spec), 0) / count) * (read.flag('single') ? 4 : 8);
  if (times && rowBytes > LIMITS.timeSeriesBytes) {
    const fault = `One time series would take ${rowBytes} bytes, and the limit is ${LIMITS.timeSeriesBytes}.`;
    throw read.fault('steps', `${fault} Take fewer steps, or fewer ${spelling('arrays')}.`);
  }
  const file = await planFile(read, [...specs, ...fixed], 'snapshots');
  const wavelengthMetres = LIGHT_METRES_PER_SECOND / toParsed(scenario).radio.carrierHz;
  const series = times && {
    steps: times.steps,
    turnsPerStep: (times.speedMetresPerSecond * times.intervalSeconds) / wavelengthMetres,
  };
  const [kernel, names] = [await loadPortableKernel(options.kernel), growing.map(({ name }) => name)];
  const work: RowsWork = {
    ...{ count, rowBytes, threads: options.threads, signal: options.signal },
    job: { kernel, sampler, names, hasPaths, isSingle: read.flag('single'), series },
    workBytes: 8 * COPIES_OF_TAPS * numbersOf(usual[0]),
  };

  async function write(): Promise<ExportReport> {
    for (const warning of [...channelWarnings(scenario), ...terrainRemarks([sampler.setup.land])])
      options.onWarning?.(warning);
    const report = countProgress(count, options.onProgress);
    await file.write(async (append) => {
      for await (const { rows, done } of growing.length > 0 ? computeRows(work) : []) {
        rows.forEach((values, array) => append(array, values));
        report(done);
      }
      fixed.forEach(({ values }, array) => append(growing.length + array, Float64Array.from(values)));
    });
    return { ...file.report, snapshots: count };
  }
  return { count, bytes: file.report.bytes, threads: exportThreads(work), threadBytes: threadBytes(work), write };
}
