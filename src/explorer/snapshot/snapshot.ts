// The inside of one snapshot, as the network view draws it.
import { createInspector } from '../../kernel/inspect.js';
import type { Kernel } from '../../kernel/kernel.js';
import { subbandFrequenciesHz, type Batch, type SnapshotDetail } from '../../model/engine.js';
import { portCount } from '../../model/antenna.js';
import type { Setup } from '../../model/setup.js';
import { diagonal, eigenmodes, outer } from '../../reference/algebra.js';
import { mean, whitened } from '../../reference/rate.js';
import { waterfilled } from '../../reference/waterfill.js';
import { subbandsOf } from '../../reference/spectrum.js';
import type { SectorChannel } from '../../reference/taps.js';

export interface SnapshotRequest {
  kernel: Kernel;
  setup: Setup;
  /** Of one snapshot. */
  batch: Batch;
}

/** Each array runs over the sub-bands. Powers are relative to the noise at one antenna. */
export interface Snapshot extends Omit<SnapshotDetail, 'taps'> {
  frequenciesHz: number[];
  /** At one of the mobile's antennas, on average, with equal power from all of the sector's. */
  signal: number[];
  interference: number[];
  /** The eigenvalues of H* R⁻¹ H, falling, and the power that full CSIT gives each. */
  gains: number[][];
  powers: number[][];
}

export async function inspectSnapshot({ kernel, setup, batch }: SnapshotRequest): Promise<Snapshot> {
  const [{ taps, ...detail }] = (await createInspector(kernel))(setup, batch);
  const [rx, tx] = [portCount(setup.ms), portCount(setup.bs)];
  let at = 0;
  const sectors = setup.network.sites.flatMap(({ sectors }, site) =>
    sectors.map(() => {
      const link = detail.links[site];
      const next = () => ({ shape: [rx, tx] as const, data: taps.slice(at, (at += 2 * rx * tx)) });
      return { link, taps: Array.from(link.delaysSeconds, next) } as unknown as SectorChannel;
    }),
  );
  const others = setup.interference ? sectors.filter((_, sector) => sector !== detail.serving) : [];
  const subbands = subbandsOf(setup, sectors[detail.serving], others);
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
