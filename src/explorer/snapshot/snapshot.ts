// The inside of one snapshot, as the network view draws it.
import { backendOf } from '../../kernel/backend.js';
import type { Kernel } from '../../kernel/kernel.js';
import { portCount } from '../../radio/model/antenna.js';
import { subbandFrequenciesHz, type Batch, type SnapshotDetail } from '../../radio/model/engine.js';
import type { Setup } from '../../radio/model/setup.js';
import { activeSectors } from '../../radio/reference/active-sectors.js';
import { diagonal, eigenmodes, outer } from '../../radio/reference/algebra.js';
import { mean, whitened } from '../../radio/reference/rate.js';
import { subbandsOf } from '../../radio/reference/spectrum.js';
import { waterfilled } from '../../radio/reference/waterfill.js';

export interface SnapshotRequest {
  kernel: Kernel;
  setup: Setup;
  /** Of one snapshot. */
  batch: Batch;
}

/** Each array runs over the sub-bands. Powers are relative to the noise at one antenna. */
export interface Snapshot extends SnapshotDetail {
  frequenciesHz: number[];
  /** At one of the mobile's antennas, on average, with equal power from all of the sector's. */
  signal: number[];
  interference: number[];
  /** The eigenvalues of H* R⁻¹ H, falling, and the power that full CSIT gives each. */
  gains: number[][];
  powers: number[][];
}

export async function inspectSnapshot({ kernel, setup, batch }: SnapshotRequest): Promise<Snapshot> {
  const [detail] = (await backendOf(kernel).createInspector())(setup, batch);
  const [rx, tx] = [portCount(setup.ms), portCount(setup.bs)];
  const { serving, interferers } = activeSectors(setup, batch.key, batch.positions[0], detail);
  const subbands = subbandsOf(setup, serving, interferers);
  const gains = subbands.map((subband) =>
    eigenmodes(whitened(subband))
      .gains.toSorted((a, b) => b - a)
      .slice(0, Math.min(rx, tx)),
  );
  return {
    ...detail,
    frequenciesHz: [...subbandFrequenciesHz(setup)],
    signal: subbands.map(({ channel }) => mean(diagonal(outer(channel))) / tx),
    interference: subbands.map(({ covariance }) => mean(diagonal(covariance))),
    gains,
    powers: waterfilled(gains),
  };
}
