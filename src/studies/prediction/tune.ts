// The call `tune`: from a drive test to the section `tuning`, with its error before and after.
import { deviation, groups, mean } from 'd3-array';
import { InputError } from '../../errors.js';
import type { OptionalInterval } from '../../math/estimate.js';
import { counted, grouped } from '../../math/numbers.js';
import { heightAt } from '../../radio/terrain/grid.js';
import type { Host } from '../../runtime/executors/engine.js';
import { pacer } from '../../runtime/pacer.js';
import { getKey } from '../../scenario/keys.js';
import { tuningOf } from '../../scenario/land.js';
import { LIMITS } from '../../scenario/limits.js';
import { readDriveTest, type DriveTest } from '../../scenario/readers/drive-test.js';
import type { AnyScenario } from '../../scenario/schema.js';
import { quote } from '../../scenario/tree.js';
import { lossModelOf } from '../../scenario/tuning-fit.js';
import { formatMeasure } from '../../scenario/units.js';
import { VERSION } from '../../version.js';
import { cellFinder, FARTHEST_METRES } from './cells.js';
import { fittedDb } from './fit.js';
import {
  checkPredictionOptions,
  mapWithProgress,
  networkOf,
  openPredictor,
  type Network,
  type PointsTable,
  type PredictionOptions,
} from './predictor.js';
import { PREDICTION_FORMAT, type MeasuredSquare, type PredictionError, type TuningResult } from './result.js';
import { BLOCK_METRES, bySquare, squarePredictor, type PlacedSample } from './squares.js';
import { crossValidate, serverUnder, type Adjustment } from './validation.js';

/** With fewer, a fit that leaves one out has nothing to go on. */
const LEAST_BLOCKS = 4;
/** A tuning that does not bring the error under this share of the measurements' own spread explains nothing of them. */
const USEFUL_SHARE = 0.95;

type Counts = TuningResult['samples'];

function leftOutText({ otherBand, otherPlace, otherCell }: Counts, { scenario }: Network): string[] {
  const carrier = formatMeasure('frequency', scenario.radio.carrierHz);
  const reach = `${FARTHEST_METRES / 1000} km`;
  const reasons: [number, string][] = [
    [otherBand, `of another technology, or another band than that of ${carrier}`],
    [
      otherPlace,
      `of another place, over ${reach} from their sites, off the terrain, or from a mast that the list lacks`,
    ],
    [otherCell, 'of neighbouring cells that the list lacks'],
  ];
  return reasons.flatMap(([count, reason]) =>
    count > 0 ? `Samples ${reason}${reason.includes(',') ? ',' : ''} are left out: ${grouped(count)} of them.` : [],
  );
}

/** @param choices The sectors, or for a loss the sites, among which a sample is put. */
function bestServerText(samples: PlacedSample[], { used }: Counts, choices: number): string[] {
  if (samples.length === 0 || choices === 1) return [];
  const unknown = new Set(
    samples.flatMap(({ names, site, pci }) => (pci === undefined ? (names[0] ?? site ?? []) : `PCI ${pci}`)),
  );
  const why =
    unknown.size > 0
      ? `the list has no sector for ${quote([...unknown])}. Its columns sector and pci name them`
      : 'they name no cell or PCI';
  return [`${grouped(samples.length)} of ${counted(used, 'sample')} are taken to be of the best server, since ${why}.`];
}

function errorOf(squares: MeasuredSquare[], name: 'beforeDb' | 'heldOutDb'): PredictionError {
  return {
    meanDb: mean(squares, (own) => own[name])!,
    rmsDb: Math.sqrt(mean(squares, (own) => own[name] * own[name])!),
  };
}

const errorsOf = (squares: MeasuredSquare[]) => ({
  before: errorOf(squares, 'beforeDb'),
  heldOut: errorOf(squares, 'heldOutDb'),
});

/** The scenario's own tuning, which the new one replaces. */
function presentTuning({ scenario, built }: Network): Adjustment {
  const { offsetDb = 0, slopeDb = 0, sites = [] } = tuningOf(scenario, built) ?? {};
  const numberAt = (x: number, y: number): number => built.sites.findIndex((site) => site.x === x && site.y === y);
  return { offsetDb, slopeDb, siteOffsetsDb: new Map(sites.map((own) => [numberAt(own.x, own.y), own.offsetDb])) };
}

const toHundredths = (value: number): number => Math.round(100 * value) / 100 + 0;
const asWritten = (own: OptionalInterval): OptionalInterval => ({ ...own, mean: toHundredths(own.mean) });
const inDecibels = ({ mean: value }: OptionalInterval): string => `${value} dB`;

/**
 * The network as a drive test meets it: in the street, and in a car only if the scenario itself sets ms.carShare to 1.
 * Otherwise the fit would take the loss of the scenario's walls and cars back out of every link.
 */
function asDriven(network: Network, given: AnyScenario): { network: Network; remarks: string[] } {
  const { scenario } = network;
  const { indoorShare = 0, carShare = 0 } = scenario.ms;
  const isInCar = getKey(given, 'ms.carShare') === 1;
  if (indoorShare === 0 && (carShare === 0 || isInCar)) return { network, remarks: [] };
  const ms = { ...scenario.ms, indoorShare: 0, carShare: isInCar ? 1 : 0 };
  return {
    network: { ...network, scenario: { ...scenario, ms } },
    remarks: [
      `The samples are taken to be measured ${isInCar ? 'inside a car' : 'in the open street'}. The scenario’s own mobiles keep the loss of their walls and cars, on top of the tuning.`,
    ],
  };
}

/** The samples that are of this network, each with its possible sectors, and a predictor without any tuning. */
async function placeSamples(host: Host, network: Network, drive: DriveTest) {
  const { any, sectorsOf } = cellFinder(network);
  const found = drive.samples.map((sample) => ({ ...sample, sectors: sectorsOf(sample) }));
  const near = found.filter((sample): sample is PlacedSample => Array.isArray(sample.sectors));
  const untuned = { ...network, scenario: { ...network.scenario, tuning: {} } };
  const predictor = await openPredictor(host, untuned, near, true);
  const heights = predictor.land?.terrain?.loaded?.relief.heights;
  const samples = near.filter((sample) => !heights || !Number.isNaN(heightAt(heights, sample)));
  const unnamed = samples.filter(({ sectors }) => sectors === any);
  const otherCell = found.filter(({ sectors }) => sectors === 'otherCell').length;
  const counts: Counts = {
    used: samples.length,
    byBestServer: unnamed.length,
    unreadable: drive.unreadable,
    otherBand: drive.otherBand,
    otherPlace: found.length - samples.length - otherCell,
    otherCell,
  };
  const choices = (drive.measure === 'loss' ? network.built.sites : network.sectors).length;
  const remarks = [...drive.warnings, ...leftOutText(counts, network), ...bestServerText(unnamed, counts, choices)];
  return { predictor, samples, counts, remarks };
}

export async function tuneOn(
  host: Host,
  given: AnyScenario,
  { contents, name: source }: PointsTable,
  options: PredictionOptions,
): Promise<TuningResult> {
  checkPredictionOptions(options);
  const { network, remarks: streetRemarks } = asDriven(networkOf(given), given);
  const { scenario, built, surroundings } = network;
  const present = presentTuning(network);
  const drive = await readDriveTest(contents, source, surroundings, scenario.radio.carrierHz, options.columns);
  const { predictor, samples, counts, remarks } = await placeSamples(host, network, drive);
  const grouping = bySquare(samples);
  const blocks = (grouping.at(-1)?.block ?? -1) + 1;
  if (blocks < LEAST_BLOCKS) {
    const lack = `${source} has ${counted(counts.used, 'usable sample')} in ${counted(blocks, 'block')} of ${BLOCK_METRES} m, and a tuning needs at least ${LEAST_BLOCKS} blocks.`;
    throw new InputError([lack, ...drive.warnings, ...leftOutText(counts, network)].join(' '));
  }

  const predicted = await mapWithProgress(
    grouping,
    squarePredictor(network, predictor.pixel, drive.measure, predictor.rsrpOffsetDb),
    options,
  );
  const judged = await crossValidate(predicted, blocks, scenario.sampling.seed, pacer(options.signal));
  const squares = predicted.map((square, at): MeasuredSquare => {
    const [before, { site, metres }] = [serverUnder(present, square), serverUnder(judged.fit, square)];
    const beforeDb = fittedDb(present, before) - before.excessDb;
    const { x, y } = square;
    return {
      x,
      y,
      site: built.sites[site].name,
      distanceMetres: metres,
      samples: square.samples,
      beforeDb,
      heldOutDb: judged.heldOutDb[at],
    };
  });
  const fitted = [...judged.fit.siteOffsetsDb.keys()].sort((one, other) => one - other);
  const ofSites = fitted.map((site) => [built.sites[site].name, asWritten(judged.site(site))] as const);
  const [offset, slope, error] = [judged.offset, judged.slope, judged.error].map(asWritten);
  if (
    ![offset, slope, error, ...ofSites.map(([, own]) => own)].every((own) => Math.abs(own.mean) <= LIMITS.tuningDb[1])
  ) {
    throw new InputError(
      `${source} would need an offset of ${inDecibels(offset)} and a slope of ${inDecibels(slope)}, and a tuning’s numbers may be at most ${LIMITS.tuningDb[1]} dB. Check its units, and that it is of these sites.`,
    );
  }

  const spreadDb = deviation(predicted, ({ value }) => value)!;
  const warnings = [...predictor.warnings, ...(drive.measure === 'rsrp' ? streetRemarks : []), ...remarks];
  if (error.mean > USEFUL_SHARE * spreadDb) {
    warnings.push(
      `The tuning gains nothing over one value for every place: its error is ${error.mean.toFixed(1)} dB, and the measurements spread by ${spreadDb.toFixed(1)} dB. Check the sites, their azimuths and the samples’ places.`,
    );
  }
  for (const warning of warnings) options.onWarning?.(warning);
  const bySite = new Map(groups(squares, ({ site }) => site));
  return {
    kind: 'tuning',
    format: PREDICTION_FORMAT,
    version: VERSION,
    tuning: {
      offset: inDecibels(offset),
      slope: inDecibels(slope),
      sites: Object.fromEntries(ofSites.map(([name, own]) => [name, inDecibels(own)])),
      error: inDecibels(error),
      model: lossModelOf(scenario),
      carrier: formatMeasure('frequency', scenario.radio.carrierHz),
    },
    fit: { offset, slope, sites: Object.fromEntries(ofSites), error },
    ...errorsOf(squares),
    spreadDb,
    measure: drive.measure,
    samples: counts,
    sites: built.sites.flatMap(({ name, x, y }) => {
      const own = bySite.get(name);
      return own ? { name, x, y, squares: own.length, ...errorsOf(own) } : [];
    }),
    squares,
    warnings,
    scenario: scenario.written,
  };
}
