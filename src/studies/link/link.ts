// Rates each link of a job at every SNR.
import { fromDecibels, toDecibels } from '../../math/portable-math.js';
import { EXACT_RATES, RateSample, RunningMean } from '../../math/rate-sample.js';
import type { Mode } from '../../radio/model/setup.js';
import { range, sum } from '../../radio/reference/link.js';
import { countProgress } from '../../runtime/count-progress.js';
import type { RunOptions } from '../../runtime/options.js';
import { pacer } from '../../runtime/pacer.js';
import { VERSION } from '../../version.js';
import { FORMAT } from '../capacity/result.js';
import { outageBiasText } from '../capacity/warnings.js';
import { LinkChannel } from './channel.js';
import { closedFormsOf } from './closed-forms.js';
import { writeGains } from './gains.js';
import type { LinkParameters } from './models.js';
import type { LinkJob } from './options.js';
import { codebookRater, covarianceRater, equalPowerRater, waterfillingRater, type Rater } from './rates.js';
import { strategyOf, type SingleLink, type SingleLinkPoint, type SingleLinkResult } from './result.js';

type LinkControl = Pick<RunOptions<never>, 'signal' | 'onProgress' | 'onWarning'>;

const REPORT_MILLISECONDS = 50;

async function rateOneLink(link: LinkParameters, job: LinkJob, afterSnapshot: () => Promise<void>) {
  const [{ model, tx, rx, subbands }, { snapshots, snrsDb, modes }] = [link, job];
  const [channel, snrs, eigenmodes] = [new LinkChannel(link, job.seed), snrsDb.map(fromDecibels), Math.min(tx, rx)];
  const waterfilling = waterfillingRater(link, snrs);
  const createRater = {
    none: () => equalPowerRater(link, snrs),
    full: () => waterfilling,
    codebook: () => codebookRater(link, snrs),
    covariance: () => covarianceRater(link, snrs, channel.fading.meanGram()),
  };
  const strategies = [...new Set([...modes.map(strategyOf), ...(job.withPowers ? (['full'] as const) : [])])];
  const raters: Rater[] = strategies.map((strategy) => createRater[strategy]());
  const isExact = snapshots * snrs.length * strategies.length <= EXACT_RATES;
  const samples = strategies.map(() => snrs.map(() => new RateSample(snapshots, isExact)));
  const shares = job.withPowers ? snrs.map(() => range(eigenmodes).map(() => new RunningMean())) : undefined;
  const [gains, meanGains] = [new Float64Array(subbands * eigenmodes), range(eigenmodes).fill(0)];

  for (let snapshot = 0; snapshot < snapshots; snapshot++) {
    channel.draw(snapshot);
    for (let subband = 0; subband < subbands; subband++) {
      const matrix = channel.response(subband);
      writeGains(matrix, gains, subband * eigenmodes);
      for (const rater of raters) rater.add?.(matrix);
    }
    gains.forEach((gain, at) => (meanGains[at % eigenmodes] += gain / (snapshots * subbands)));
    raters.forEach((rater, index) => rater.rates(gains).forEach((rate, point) => samples[index][point].add(rate)));
    shares?.forEach((own, point) => own.forEach((share, mode) => share.add(waterfilling.shares[point][mode])));
    await afterSnapshot();
  }

  const closedFormsAt = closedFormsOf(link, channel.paths);
  const points = snrsDb.map((snrDb, point): Omit<SingleLinkPoint, 'at'> => {
    const sampleOf = (mode: Mode) => samples[strategies.indexOf(strategyOf(mode))][point];
    const exact = Object.entries(closedFormsAt(snrs[point])).filter(([mode]) => modes.includes(mode as Mode));
    return {
      ...{ model, tx, rx, snrDb },
      capacity: Object.fromEntries(modes.map((mode) => [mode, sampleOf(mode).estimates(job.outage)])),
      ...(exact.length > 0 && { closedForm: Object.fromEntries(exact) }),
      ...(shares && { powers: shares[point].map((share) => share.estimate()) }),
    };
  });
  const meanPowerDb = toDecibels(sum(meanGains) / (tx * rx));
  return { link: { ...link, meanPowerDb, gains: meanGains, ...channel.spreads() } satisfies SingleLink, points };
}

export async function rateLinks(
  job: LinkJob,
  { signal, onProgress, onWarning }: LinkControl,
): Promise<SingleLinkResult> {
  const bias = outageBiasText(job.outage, job.snapshots, 'snapshots');
  const warnings = bias ? [`${bias}.`] : [];
  for (const warning of warnings) onWarning?.(warning);

  const [total, pace] = [job.snapshots * job.links.length, pacer(signal)];
  const report = countProgress(total, onProgress);
  let [done, reportedAt] = [0, -Infinity];
  const afterSnapshot = (): Promise<void> => {
    if (++done === total || performance.now() > reportedAt + REPORT_MILLISECONDS) {
      report(done);
      reportedAt = performance.now();
    }
    return pace();
  };
  const rated = [];
  for (const link of job.links) rated.push(await rateOneLink(link, job, afterSnapshot));

  const [first] = job.links;
  const hasModels = job.links.some(({ model }) => model !== first.model);
  const hasSizes = job.links.some(({ tx, rx }) => tx !== first.tx || rx !== first.rx);
  const points = rated.flatMap((own) => own.points);
  return {
    kind: 'link',
    format: FORMAT,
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
    version: VERSION,
  };
}
