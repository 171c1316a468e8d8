// `mimocell capacity`: from its flags to a report.
import { existsSync } from 'node:fs';
import { InputError } from '../errors.js';
import { loadPortableKernel } from '../executors/node/choose-kernel.node.js';
import { openArrays, type ArrayFile } from '../formats/arrays/read.node.js';
import { parseAxes } from '../formats/channels/axes.js';
import { rateStack } from '../formats/channels/capacity.js';
import { openChannel, openCovariance } from '../formats/channels/choose.js';
import { FORMAT } from '../results/result.js';
import { outageBiasText } from '../results/warnings.js';
import { hasOutage } from '../scenario/defaults.js';
import { findKey, quote } from '../scenario/keys.js';
import { LIMITS } from '../scenario/limits.js';
import { expandRange, parseRange } from '../scenario/range.js';
import { splitQuantity, tidy } from '../scenario/units.js';
import { VERSION } from '../version.js';
import { prepareCapacityOutput } from './capacity-output.js';
import { supervise, type EngineFlags } from './engine-flags.js';
import { checkNotOverwritten } from './inputs.js';
import { countProgress } from './progress.js';

export interface CapacityFlags extends EngineFlags {
  snr?: string;
  normalise?: boolean;
  variable?: string;
  axes?: string;
  covariance?: string;
  interference?: string;
  outage?: string;
  json?: boolean;
  out?: string;
}

function parseSnrs(text: string): number[] {
  const fault = (advice: string) => new InputError(`--snr is ${quote(text)}. ${advice}`, 'snr');
  const range = parseRange(text);
  const items = range ? expandRange('--snr', range) : text.split(',');
  if (items.length > LIMITS.snrValues)
    throw fault(`That is ${items.length} values, and the limit is ${LIMITS.snrValues}.`);
  // As in a sweep's list, a unit that is written once holds for all.
  const sharedUnit = items.map((item) => splitQuantity(item)?.unit).find(Boolean) ?? '';
  return items.map((item) => {
    const { value = NaN, unit: ownUnit } = splitQuantity(item) ?? {};
    const unit = ownUnit || sharedUnit;
    if (!Number.isNaN(value) && unit === '') {
      throw fault(
        `Each value needs its unit, as it could be decibels or a ratio: write "${value} dB" if you mean that.`,
      );
    }
    if (unit.toLowerCase() === 'db' && value >= LIMITS.snrDb[0] && value <= LIMITS.snrDb[1]) return value;
    throw fault(`It must be from ${LIMITS.snrDb.join(' to ')} dB, such as "10 dB", "0 dB,10 dB" or "0..30dB:5".`);
  });
}

function outageLevels(text: string | undefined, snapshots: number): number[] {
  if (text === undefined) return (findKey('outage').default as number[]).filter((level) => hasOutage(level, snapshots));
  const fault = (advice: string) => new InputError(`--outage is ${quote(text)}. ${advice}`, 'outage');
  const levels = [...new Set(text.split(',').map(Number))];
  if (levels.length > LIMITS.outageLevels || !levels.every((level) => level > 0 && level < 1)) {
    throw fault(`It must be up to ${LIMITS.outageLevels} probabilities between 0 and 1, such as 0.01,0.1.`);
  }
  const rarest = Math.min(...levels);
  if (hasOutage(rarest, snapshots)) return levels;
  throw fault(`The level ${rarest} needs ${Math.ceil(tidy(1 / rarest))} snapshots, and the file has ${snapshots}.`);
}

/** NAME in the channel's own file, FILE, or FILE:NAME. */
function splitSource(source: string, own: ArrayFile): [path: string, name?: string] {
  if (own.arrays.some(({ name }) => name === source)) return [own.path, source];
  if (existsSync(source)) return [source];
  const [, path, name] = /^(.{2,}):([^:/\\]+)$/.exec(source) ?? [];
  return path ? [path, name] : /^\w+$/.test(source) && own.format !== 'npy' ? [own.path, source] : [source];
}

export async function rateFile(path: string, flags: CapacityFlags): Promise<void> {
  const snrsDb = parseSnrs(flags.snr ?? '0 dB');
  const axes = flags.axes === undefined ? undefined : parseAxes(flags.axes);
  const deliver = await prepareCapacityOutput(flags, snrsDb.length);
  const kernel = await loadPortableKernel(flags.kernel);
  const files = [await openArrays(path)];
  try {
    const channel = openChannel(files[0], flags.variable, axes);
    const source = flags.covariance ?? flags.interference;
    const [otherPath, name] = source === undefined ? [] : splitSource(source, files[0]);
    if (otherPath !== undefined) files.push(await openArrays(otherPath));
    await checkNotOverwritten(
      '--out',
      flags.out,
      files.map((file) => ({ role: 'input', path: file.path })),
    );
    const covariance = files[1] && openCovariance(files[1], name, channel, axes);
    if (!covariance && files[0].arrays.some((array) => array.name === 'R') && channel.reading.variable !== 'R') {
      console.error(`${path} also holds R, which is not used. For a covariance, add --covariance R.`);
    }
    const { snapshot: snapshots, subband: subbands, rx, tx } = channel.sizes;
    const [outage, addNoise, normalise] = [
      outageLevels(flags.outage, snapshots),
      !!flags.interference,
      !!flags.normalise,
    ];
    const bias = outageBiasText(outage, snapshots, 'snapshots');
    if (bias) console.error(`${bias}.`);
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
    await deliver({
      format: FORMAT,
      channel: channel.reading,
      ...(covariance && { [addNoise ? 'interference' : 'covariance']: covariance.reading }),
      ...{ snapshots, subbands, rx, tx, meanPowerDb, normalised: normalise },
      points: snrsDb.map((snrDb, point) => ({ at: { snr: `${snrDb} dB` }, snrDb, capacity: capacities[point] })),
      version: VERSION,
    });
  } finally {
    for (const file of files) file.close();
  }
}
