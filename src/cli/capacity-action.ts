// `mimocell capacity`: from its flags to a report.
import { existsSync } from 'node:fs';
import { openArrays } from '../scenario/arrays/read.node.js';
import type { ArrayFile } from '../scenario/arrays/stored.js';
import { countProgress } from '../runtime/count-progress.js';
import { loadPortableKernel } from '../runtime/executors/node/choose-kernel.node.js';
import { FORMAT } from '../runtime/result.js';
import { outageLevels, parseSnrs } from '../scenario/snr-curve.js';
import { outageBiasText } from '../studies/capacity/outage.js';
import { parseAxes } from '../studies/matrices/axes.js';
import { rateStack } from '../studies/matrices/capacity.js';
import { arraysNamed } from '../studies/matrices/choose.js';
import { assumedAxesRemark, openChannel, openCovariance, type Matrices } from '../studies/matrices/matrices.js';
import { VERSION } from '../version.js';
import { supervise, type EngineFlags } from './engine-flags.js';
import { checkCurve, prepareDelivery, type OutputFlags } from './output.js';
import { warnOnce } from './print.js';

export interface CapacityFlags extends EngineFlags, OutputFlags {
  snr?: string;
  normalise?: boolean;
  variable?: string;
  axes?: string;
  covariance?: string;
  interference?: string;
  outage?: string;
}

/** NAME in the channel's own file, FILE, or FILE:NAME. */
function splitSource(source: string, own: ArrayFile): [path: string, name?: string] {
  if (arraysNamed(own, source).length > 0) return [own.path, source];
  if (existsSync(source)) return [source];
  const [, path, name] = /^(.{2,}):([^:\\]+)$/.exec(source) ?? [];
  return path ? [path, name] : /^\w+$/.test(source) && own.format !== 'npy' ? [own.path, source] : [source];
}

const holds = ({ arrays }: ArrayFile, name: string): boolean => arrays.some((array) => array.name === name);

const unusedCovariance = (file: ArrayFile, channel: Matrices, source?: string): string[] =>
  source === undefined && holds(file, 'R') && channel.array.name !== 'R'
    ? [`${file.path} also holds R, which is not used. For a covariance, add --covariance R.`]
    : [];

export async function rateFile(path: string, flags: CapacityFlags): Promise<void> {
  const snrsDb = parseSnrs('--snr', flags.snr ?? '0 dB');
  const axes = flags.axes === undefined ? undefined : parseAxes(flags.axes);
  const adviseOnCurve = checkCurve(flags, snrsDb.length);
  const kernel = await loadPortableKernel(flags.kernel);
  const files = [await openArrays(path)];
  try {
    const channel = openChannel(files[0], flags.variable, axes);
    const source = flags.covariance ?? flags.interference;
    const [otherPath, name] = source === undefined ? [] : splitSource(source, files[0]);
    if (otherPath !== undefined) files.push(await openArrays(otherPath));
    const inputs = files.map((file) => ({ role: 'input', path: file.path }));
    const deliver = await prepareDelivery(flags, 'matrices', inputs);
    const covariance = files[1] && openCovariance(files[1], name, channel, axes);
    const { snapshot: snapshots, subband: subbands, rx, tx } = channel.sizes;
    const [outage, addNoise, normalise] = [
      outageLevels('--outage', flags.outage, snapshots, 'the file'),
      !!flags.interference,
      !!flags.normalise,
    ];
    // An export of ours is known to have the default axes.
    const axesAssumed = !axes && !(holds(files[0], 'format') && holds(files[0], 'scenario'));
    const bias = outageBiasText(outage, snapshots, 'snapshots');
    const warnings = [
      ...(axesAssumed ? [assumedAxesRemark(channel)] : []),
      ...unusedCovariance(files[0], channel, source),
      ...(bias ? [`${bias}.`] : []),
    ];
    for (const warning of warnings) warnOnce(warning);
    const { meanPowerDb, capacities } = await supervise({}, ({ signal, onProgress }) =>
      rateStack(kernel, {
        channel,
        covariance,
        addNoise,
        snrsDb,
        normalise,
        outage,
        signal,
        onRated: countProgress(snapshots, onProgress),
      }),
    );
    const points = snrsDb.map((snrDb, point) => ({ at: { snr: `${snrDb} dB` }, snrDb, capacity: capacities[point] }));
    await deliver({
      kind: 'matrices',
      format: FORMAT,
      channel: channel.reading,
      axesAssumed,
      ...(covariance && { [addNoise ? 'interference' : 'covariance']: covariance.reading }),
      ...{ snapshots, subbands, rx, tx, meanPowerDb, normalised: normalise },
      warnings,
      version: VERSION,
      ...(points.length === 1 ? { snrDb: snrsDb[0], capacity: capacities[0] } : { points }),
    });
    adviseOnCurve();
  } finally {
    for (const file of files) file.close();
  }
}
