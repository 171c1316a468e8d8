// The capacity of one fading link against SNR.
import { fromDecibels } from '../../math/portable-math.js';
import { planOf } from '../../runtime/plan/plan.js';
import { numericsWarnings } from '../../runtime/result.js';
import type { Study } from '../../runtime/study.js';
import { listsNamed } from '../../runtime/summary/columns.js';
import { OrderedReducer } from '../../runtime/summary/ordered-reducer.js';
import { listsIn } from '../../runtime/summary/summary.js';
import { outageBiasText } from '../capacity/outage.js';
import { assemble, linkTotals, type RatedLink } from './assemble.js';
import { ENGINE, LINK_LISTS, snapshotLength, type LinkWork } from './engine.js';
import { MODELS, type LinkParameters } from './models.js';
import { checkedLinkJob, type LinkJob, type SingleLinkOptions } from './options.js';
import { pathsOf } from './paths.js';
import { strategyOf, type SingleLinkResult } from './result.js';

/** A batch has this cost, unless its summary would be longer than this. */
const BATCH_COST = 2e7;
const BATCH_LENGTH = 1 << 15;

/** Roughly, in nanoseconds. */
function snapshotCost({ model, tx, rx, subbands }: LinkParameters, strategies: string[], snrs: number, paths: number) {
  const eigenmodes = Math.min(tx, rx);
  const drawing = paths * tx * rx * (MODELS[model].hasRays ? 200 : 100);
  const decomposing = 100 + 5 * eigenmodes * tx * rx;
  const precoders = (strategies.includes('covariance') ? snrs : 0) + (strategies.includes('codebook') ? 8 * tx : 0);
  const rating = snrs * strategies.length * (100 / subbands + 5 * eigenmodes);
  return drawing + subbands * (3 * paths * tx * rx + (1 + precoders) * decomposing + rating);
}

function workOf(link: LinkParameters, { modes, withPowers, snrsDb, snapshots, seed }: LinkJob): LinkWork {
  const strategies = [...new Set([...modes.map(strategyOf), ...(withPowers ? (['full'] as const) : [])])];
  const eigenmodes = Math.min(link.tx, link.rx);
  const lengths = {
    rates: strategies.length * snrsDb.length,
    shares: withPowers ? snrsDb.length * eigenmodes : 0,
    gains: link.subbands * eigenmodes,
    energies: pathsOf(link).powers.length,
  };
  const itemCost = snapshotCost(link, strategies, snrsDb.length, lengths.energies);
  const batchItems = Math.ceil(Math.min(BATCH_COST / itemCost, BATCH_LENGTH / snapshotLength(lengths)));
  const snrs = snrsDb.map(fromDecibels);
  return { link, snrs, strategies, lengths, seed, items: snapshots, replicates: 1, batchItems, itemSize: 1, itemCost };
}

export const LINK: Study<LinkJob, SingleLinkResult, LinkWork> = {
  kind: 'link',
  numerics: 1,
  engine: ENGINE,
  usesKernel: false,
  threadCost: 1.5e8,
  read: (stored) => checkedLinkJob(stored as SingleLinkOptions),
  parse(job) {
    const { options, ...settings } = job;
    const { kind, numerics } = LINK;
    const work = job.links.map((link) => workOf(link, job));
    const bias = outageBiasText(job.outage, job.snapshots, 'snapshots');
    const warnings = bias ? [`${bias}.`] : [];
    return {
      ...{ kind, numerics, job: options, scenarios: [], unit: 'snapshots' },
      columns: work.map(() => listsNamed(LINK_LISTS)),
      stages: () => [{ study: LINK, plan: planOf(work, { key: 'snapshots', fewer: 'snapshots or links' }) }],
      warnings: () => warnings,
      facts: () => Object.entries(settings),
      reducer() {
        const rated: RatedLink[] = [];
        // Only one link's rates are held at a time.
        let add: ReturnType<typeof linkTotals> | undefined;
        const ordered = new OrderedReducer((summary) => {
          add ??= linkTotals(work[rated.length], job);
          const link = add(listsIn(summary));
          if (!link) return;
          rated.push(link);
          add = undefined;
        });
        const isFinished = (): boolean => rated.length === work.length;
        return {
          has: (batch) => ordered.has(batch),
          accept: (summary) => ordered.accept(summary),
          isFinished,
          result: (made) =>
            isFinished() ? assemble(job, rated, [...warnings, ...numericsWarnings(made, numerics)], made) : undefined,
        };
      },
    };
  },
};
