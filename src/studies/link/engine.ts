// From a batch of a link's snapshots to their rates. These are kept one by one, so that no sum depends on the batches.
import { max } from 'd3-array';
import type { Engine } from '../../runtime/executors/engine.js';
import type { Work } from '../../runtime/plan/plan.js';
import { listedLength, writeLists } from '../../runtime/summary/summary.js';
import { LinkChannel } from './channel.js';
import { writeGains } from './gains.js';
import type { LinkParameters } from './models.js';
import { codebookRater, covarianceRater, equalPowerRater, waterfillingRater, type Rater } from './rates.js';
import type { strategyOf } from './result.js';

/**
 * The lists of a summary. For each snapshot they have the rates by strategy and SNR, waterfilling's shares by SNR and
 * eigenmode, the gains by sub-band and eigenmode, and the energy of each path.
 */
export const LINK_LISTS = ['rates', 'shares', 'gains', 'energies'] as const;

/** One link. Its items are snapshots. */
export interface LinkWork extends Work {
  link: LinkParameters;
  snrs: number[];
  strategies: ReturnType<typeof strategyOf>[];
  /** How many numbers a snapshot adds to each list. */
  lengths: Record<(typeof LINK_LISTS)[number], number>;
}

export const snapshotLength = (lengths: LinkWork['lengths']): number =>
  lengths.rates + lengths.shares + lengths.gains + lengths.energies;

function prepare(group: LinkWork, key: readonly [number, number]) {
  const { link, snrs } = group;
  const channel = new LinkChannel(link, key);
  const waterfilling = waterfillingRater(link, snrs);
  const createRater = {
    none: () => equalPowerRater(link, snrs),
    full: () => waterfilling,
    codebook: () => codebookRater(link, snrs),
    covariance: () => covarianceRater(link, snrs, channel.fading.meanGram()),
  };
  const raters: Rater[] = group.strategies.map((strategy) => createRater[strategy]());
  const lists = LINK_LISTS.map((name) => new Float64Array(group.batchItems * group.lengths[name]));
  return { group, channel, waterfilling, raters, lists };
}

function rateSnapshots(
  { group, channel, waterfilling, raters, lists }: ReturnType<typeof prepare>,
  first: number,
  count: number,
) {
  const { link, lengths } = group;
  const eigenmodes = Math.min(link.tx, link.rx);
  const gains = new Float64Array(lengths.gains);
  const ends = lists.map(() => 0);
  function append(list: number, values: ArrayLike<number>): void {
    for (let at = 0; at < values.length; at++) lists[list][ends[list]++] = values[at];
  }
  const [toRates, toShares, toGains, toEnergies] = LINK_LISTS.keys();
  for (let snapshot = first; snapshot < first + count; snapshot++) {
    channel.draw(snapshot);
    for (let subband = 0; subband < link.subbands; subband++) {
      const matrix = channel.response(subband);
      writeGains(matrix, gains, subband * eigenmodes);
      for (const rater of raters) rater.add?.(matrix);
    }
    for (const rater of raters) append(toRates, rater.rates(gains));
    if (lengths.shares > 0) for (const shares of waterfilling.shares) append(toShares, shares);
    append(toGains, gains);
    append(toEnergies, channel.energies);
  }
  return lists.map((list, index) => list.subarray(0, ends[index]));
}

export const ENGINE: Engine<LinkWork> = {
  async footprint(_, groups) {
    const values = max(groups, ({ batchItems, lengths }) => batchItems * snapshotLength(lengths))!;
    return { arenaBytes: 0, summaryLength: listedLength(LINK_LISTS.length, values) };
  },
  async open(_, groups) {
    let current: ReturnType<typeof prepare> | undefined;
    return (task, out) => {
      const group = groups[task.groupIndex];
      if (current?.group !== group) current = prepare(group, task.stream.key);
      return writeLists(out, task, task.groupIndex, rateSnapshots(current, task.first, task.count));
    };
  },
};
