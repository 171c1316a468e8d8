// From the snapshots of a job's links to its result.
import { toDecibels } from '../../math/portable-math.js';
import { EXACT_RATES, RateSample, RunningMean } from '../../math/rate-sample.js';
import type { Mode } from '../../radio/model/setup.js';
import { range, sum } from '../../radio/reference/link.js';
import type { Maker } from '../../runtime/result.js';
import { closedFormsOf } from './closed-forms.js';
import { angleSpreadsOf } from './clustered.js';
import type { LinkWork } from './engine.js';
import { MODELS } from './models.js';
import type { LinkJob } from './options.js';
import { pathsOf, rmsSpread } from './paths.js';
import { strategyOf, type SingleLink, type SingleLinkPoint, type SingleLinkResult } from './result.js';

export interface RatedLink {
  link: SingleLink;
  points: Omit<SingleLinkPoint, 'at'>[];
}

/** The running totals of one link. `add` takes the lists of its batches in order, and returns the link after the last. */
export function linkTotals({ link, snrs, strategies, lengths }: LinkWork, job: LinkJob) {
  const { model, tx, rx, subbands } = link;
  const { snapshots, snrsDb, modes } = job;
  const eigenmodes = Math.min(tx, rx);
  const samples = range(lengths.rates).map(() => new RateSample(snapshots, snapshots * lengths.rates <= EXACT_RATES));
  const meanShares = range(lengths.shares).map(() => new RunningMean());
  const meanGains = range(eigenmodes).fill(0);
  const pathEnergies = range(lengths.energies).fill(0);
  let done = 0;

  function rated(): RatedLink {
    const paths = pathsOf(link);
    const { hasRays, profile } = MODELS[model];
    const closedFormsAt = closedFormsOf(link, paths);
    const points = snrsDb.map((snrDb, point) => {
      const sampleOf = (mode: Mode) => samples[strategies.indexOf(strategyOf(mode)) * snrs.length + point];
      const exact = Object.entries(closedFormsAt(snrs[point])).filter(([name]) => modes.some((mode) => mode === name));
      const shares = meanShares.slice(point * eigenmodes, (point + 1) * eigenmodes);
      return {
        ...{ model, tx, rx, snrDb },
        capacity: Object.fromEntries(modes.map((mode) => [mode, sampleOf(mode).estimates(job.outage)])),
        ...(exact.length > 0 && { closedForm: Object.fromEntries(exact) }),
        ...(job.withPowers && { powers: shares.map((share) => share.estimate()) }),
      };
    });
    const measured = {
      meanPowerDb: toDecibels(sum(meanGains) / (tx * rx)),
      gains: meanGains,
      ...(profile && { rmsDelaySeconds: rmsSpread(paths.delaysSeconds, pathEnergies) }),
      ...(hasRays && { angleSpreadsDeg: angleSpreadsOf(profile!, paths) }),
    };
    return { link: { ...link, ...measured }, points };
  }

  return function add([rates, shares, gains, energies]: Float64Array[]): RatedLink | undefined {
    for (let at = 0; at < rates.length; at++) samples[at % samples.length].add(rates[at]);
    for (let at = 0; at < shares.length; at++) meanShares[at % meanShares.length].add(shares[at]);
    for (let at = 0; at < gains.length; at++) meanGains[at % eigenmodes] += gains[at] / (snapshots * subbands);
    for (let at = 0; at < energies.length; at++) pathEnergies[at % pathEnergies.length] += energies[at];
    done += rates.length / samples.length;
    return done === snapshots ? rated() : undefined;
  };
}

export function assemble(
  job: LinkJob,
  rated: RatedLink[],
  warnings: string[],
  { format, version }: Maker,
): SingleLinkResult {
  const [first] = job.links;
  const hasModels = job.links.some(({ model }) => model !== first.model);
  const hasSizes = job.links.some(({ tx, rx }) => tx !== first.tx || rx !== first.rx);
  const points = rated.flatMap((own) => own.points);
  return {
    kind: 'link',
    complete: true,
    format,
    options: job.options,
    snapshots: job.snapshots,
    ...structuredClone({ ...(rated.length === 1 && rated[0].link), ...(points.length === 1 && points[0]) }),
    links: rated.map(({ link }) => link),
    points: points.map((point) => {
      const { model, tx, rx, snrDb } = point;
      return {
        at: { ...(hasModels && { model }), ...(hasSizes && { size: `${tx}x${rx}` }), snr: `${snrDb} dB` },
        ...point,
      };
    }),
    warnings,
    version,
  };
}
