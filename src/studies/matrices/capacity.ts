// The capacity of a stack of the user's own matrices.
import { InputError } from '../../errors.js';
import type { Kernel } from '../../kernel/kernel.js';
import { fromDecibels, toDecibels } from '../../math/portable-math.js';
import { EXACT_RATES, RateSample, type SampleCapacity } from '../../math/rate-sample.js';
import { CSIT_MODES, type Csit } from '../../radio/model/setup.js';
import { pacer } from '../../runtime/pacer.js';
import { NOT_POSITIVE } from '../capacity/channels/link-fault.js';
import { rateLink, type Link } from '../capacity/link.js';
import type { Matrices } from './matrices.js';

export interface StackJob {
  channel: Matrices;
  covariance?: Matrices;
  /** Whether `covariance` is of the interference alone, so that the identity is to be added. */
  addNoise?: boolean;
  /** Each multiplies the channel's power. */
  snrsDb: number[];
  /** Whether the channel is first scaled to a mean power of 1 an entry, by one factor for all snapshots. */
  normalise?: boolean;
  outage: number[];
  signal?: AbortSignal;
  /** Told how many snapshots are rated. */
  onRated?: (done: number) => void;
}

export type LinkCapacity = Record<Csit, SampleCapacity>;

/** It reads every entry, so a fault late in the file is found before any rate is computed. */
async function meanPower({ sizes, at }: Matrices, pace: () => Promise<void>): Promise<number> {
  let power = 0;
  for (let snapshot = 0; snapshot < sizes.snapshot; snapshot++) {
    const matrices = at(snapshot);
    for (let index = 0; index < matrices.length; index++) power += matrices[index] * matrices[index];
    await pace();
  }
  return power / (sizes.snapshot * sizes.subband * sizes.rx * sizes.tx);
}

function covarianceReader({ channel, covariance, addNoise }: StackJob): (snapshot: number) => Link['covariance'] {
  if (!covariance) return () => undefined;
  const { subband: subbands, rx } = channel.sizes;
  const data = new Float64Array(2 * subbands * rx * rx);
  return (snapshot) => {
    const stored = covariance.at(snapshot % covariance.sizes.snapshot);
    for (let at = 0; at < data.length; at += stored.length) data.set(stored, at);
    for (let row = 0; addNoise && row < subbands * rx; row++) data[2 * (row * rx + (row % rx))] += 1;
    return { shape: [subbands, rx, rx], data };
  };
}

/** One capacity for each SNR, and the mean power of the entries as they are stored, unless they are all zero. */
export async function rateStack(
  kernel: Kernel,
  job: StackJob,
): Promise<{ meanPowerDb?: number; capacities: LinkCapacity[] }> {
  const { channel, snrsDb, normalise, outage, signal } = job;
  const { sizes, reading } = channel;
  const pace = pacer(signal);
  const power = await meanPower(channel, pace);
  if (power === Infinity) throw new InputError(`${reading.file} has entries too large to square.`);
  if (normalise && power === 0) throw new InputError(`${reading.file} is all zeros, so it cannot be normalised.`);
  const amplitudes = snrsDb.map((snrDb) => Math.sqrt(fromDecibels(snrDb)) / (normalise ? Math.sqrt(power) : 1));
  const isExact = sizes.snapshot * snrsDb.length * CSIT_MODES.length <= EXACT_RATES;
  const samples = snrsDb.map(() => CSIT_MODES.map(() => new RateSample(sizes.snapshot, isExact)));
  const [shape, covarianceAt] = [[sizes.subband, sizes.rx, sizes.tx], covarianceReader(job)];
  const data = new Float64Array(2 * sizes.subband * sizes.rx * sizes.tx);

  for (let snapshot = 0; snapshot < sizes.snapshot; snapshot++) {
    const [stored, covariance] = [channel.at(snapshot), covarianceAt(snapshot)];
    for (const [point, amplitude] of amplitudes.entries()) {
      for (let index = 0; index < data.length; index++) data[index] = amplitude * stored[index];
      const rates = await rateLink(() => kernel, { channel: { shape, data }, covariance }).catch((error) => {
        if (!(error instanceof InputError)) throw error;
        const advised = job.addNoise
          ? 'the interference has a negative eigenvalue, so it is no covariance.'
          : `${NOT_POSITIVE} For one without it, use --interference.`;
        const message = error.message === NOT_POSITIVE ? advised : error.message;
        throw new InputError(`${reading.file}, snapshot ${snapshot} counted from 0: ${message}`, error.key);
      });
      CSIT_MODES.forEach((mode, index) => samples[point][index].add(rates[mode]));
    }
    job.onRated?.(snapshot + 1);
    await pace();
  }
  const capacities = samples.map((own) =>
    Object.fromEntries(CSIT_MODES.map((mode, at) => [mode, own[at].estimates(outage)])),
  );
  return { ...(power > 0 && { meanPowerDb: toDecibels(power) }), capacities: capacities as LinkCapacity[] };
}
