// A plan's search, from its samples to its ranked changes. What it takes and gives can pass to a Web Worker.
import { range, sum } from 'd3-array';
import { countProgress } from '../../runtime/count-progress.js';
import { pacer } from '../../runtime/pacer.js';
import type { PlanOptions, PlanRequest } from './options.js';
import type { PlannedChange } from './result.js';
import { Search } from './search.js';
import { valuesOf } from './sites.js';
import { TrialSet, type SampledLayout } from './trial-set.js';
import type { TrialSubject } from './trials.js';

export interface SearchTask {
  subject: TrialSubject;
  layout: SampledLayout;
  limits: PlanRequest['limits'];
}

export type FoundChanges = Awaited<ReturnType<typeof findChanges>>;

/** How many points a plan is chosen on, for each sector and at the least and the most. The check has twice as many. */
const CHOOSING_POINTS = { perSector: 100, least: 6000, most: 30_000 };
/** The independent samples of those two sets. */
const SAMPLES = { 1: 4, 2: 8 };

/** The first set is for choosing, and the second for checking. Set 0 has the scenario's own seed, and so the maps' draws. */
function openTrials({ layout, subject }: SearchTask, set: 0 | 1 | 2, pace?: () => Promise<void>) {
  const { perSector, least, most } = CHOOSING_POINTS;
  const count = Math.min(Math.max(perSector * sum(subject.sites, ({ sectors }) => sectors.length), least), most);
  const { seed } = subject.scenario.sampling;
  const seeds = set === 0 ? [seed] : range(SAMPLES[set]).map((part) => seed + (set * SAMPLES[2] + part) * 0x100000000);
  return TrialSet.open(subject, layout, seeds, set === 1 ? count : 2 * count, pace);
}

/** `signal` ends the search, which then gives its best changes so far. */
export async function findChanges(
  task: SearchTask,
  { signal, onProgress }: Pick<PlanOptions, 'signal' | 'onProgress'>,
) {
  const { limits } = task;
  const { sites } = task.subject;
  const turn = pacer(signal);
  const [choosing, checking] = [await openTrials(task, 1, turn), await openTrials(task, 2, turn)];
  const search = new Search({ sites, limits, pace, choosing, checking });
  const tell = countProgress(search.expected, onProgress);
  function pace(): Promise<void> {
    tell(Math.min(search.searched, search.expected - 1));
    return turn();
  }
  try {
    await search.run();
  } catch (error) {
    if (!signal?.aborted) throw error;
  }
  const complete = !signal?.aborted;
  search.prune();
  const ranked = search.changes().length > 0 ? search.rankChanges(await openTrials(task, 0)) : [];
  const changes = ranked.map(({ site: index, sector, gain }): PlannedChange => {
    const site = sites[index];
    if (sector === undefined)
      return { name: site.built.name, site: site.built.name, isNewSite: true, from: {}, to: {}, gain };
    const [setting, { present }] = [search.states[index][sector], site.sectors[sector]];
    const former = Object.fromEntries(
      Object.entries(present).filter(([knob, value]) => knob in setting && value !== undefined),
    );
    const [from, to] = [former, setting].map((own) => valuesOf(site, sector, own));
    return { name: site.built.sectors[sector].name, site: site.built.name, isNewSite: false, from, to, gain };
  });
  if (complete) tell(search.expected);
  return {
    changes,
    complete,
    states: search.states,
    trials: choosing.tried + checking.tried,
  };
}
