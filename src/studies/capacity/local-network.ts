// In a large network, the snapshots of one position have only the sites that can matter there. The weak sites are sampled:
// each is kept with some probability, and its power is divided by that (Horvitz and Thompson, JASA 47, 1952). So the
// interference keeps its mean. Its variance grows least if the probability follows the root of the power's mean square.
// Unlike a floor of noise, the sample has the network's load and bands, and passes through the mobile's wall.
import { max, mean, range, sum } from 'd3-array';
import { fromDecibels, toDecibels } from '../../math/portable-math.js';
import { Stream } from '../../math/random.js';
import { distanceBetween } from '../../radio/geometry/polygon.js';
import { gainOf, largeScaleOf, meanGain } from '../../radio/large-scale.js';
import { PositionDraw } from '../../radio/model/draws.js';
import type { Batch, Engine, Position, Snapshots } from '../../radio/model/engine.js';
import { pathsFileOf } from '../../radio/model/paths.js';
import { antennaOf, propagationAt, sectorsOf, streamOf } from '../../radio/model/sectors.js';
import type { Point, Setup } from '../../radio/model/setup.js';
import type { PathLoss } from '../../radio/model/tr38901.js';
import { between, octaveNodes, octavesOf } from '../../math/octave-table.js';

/** A network of no more sectors than this is computed whole. */
const MOST_WHOLE_SECTORS = 1000;
/** A site is weak where its RMS power is under this share of the usual interference. */
const WEAK_SHARE = 0.003;

/** Over terrain a site's distance says too little of its power, so all are kept. */
export const isLarge = ({ network, propagation, land }: Setup): boolean =>
  !land?.terrain &&
  !pathsFileOf(propagation) &&
  network.wrapShifts.length === 0 &&
  sectorsOf(network).length > MOST_WHOLE_SECTORS;

/** These powers only choose the probabilities, so coarse tables serve: from 1 m to 2097 km, for heights in steps of 5 m. */
const FIRST_OCTAVE = octavesOf(1);
const FARTHEST_METRES = 2_097_152;
const STEPS_PER_OCTAVE = 4;
const HEIGHT_STEP_METRES = 5;

/** Mobiles on upper floors have line of sight from much farther, so the means are over so many drawn mobiles. */
const MOBILES = 32;

/** The gain against distance, over mobiles and line of sight: as the mean in dB, and as the root of the mean square. */
function tabulateGains(setup: Setup, heightMetres?: number) {
  const { pathTo } = largeScaleOf(propagationAt(setup, { heightMetres }));
  const mobiles = range(MOBILES).map((mobile) => ({ own: new Stream(0, mobile), link: new Stream(1, mobile) }));
  const distances = octaveNodes(FIRST_OCTAVE, octavesOf(FARTHEST_METRES), STEPS_PER_OCTAVE);
  const paths = distances.map((x) => mobiles.map((mobile) => pathTo({ x, y: 0 }, mobile)));
  const meanOver = (valueOf: (state: PathLoss) => number) =>
    Float64Array.from(paths, (ofMobiles) =>
      mean(ofMobiles, ({ losProbability, los, nlos }) => {
        const probability = Math.min(Math.max(losProbability, 0), 1);
        return probability * valueOf(los) + (1 - probability) * valueOf(nlos);
      })!,
    );
  return {
    logarithmic: meanOver(({ lossDb }) => lossDb).map(gainOf),
    rms: meanOver((state) => meanGain(state) * meanGain(state)).map(Math.sqrt),
  };
}

/** Gives each site's probability of being kept for a mobile at a place. */
function keepingProbabilities(setup: Setup): (place: Point) => number[] {
  const { sites } = setup.network;
  const byHeight = new Map<number | undefined, ReturnType<typeof tabulateGains>>();
  const gains = sites.map(({ heightMetres }) => {
    const rounded = heightMetres && HEIGHT_STEP_METRES * Math.ceil(heightMetres / HEIGHT_STEP_METRES);
    return byHeight.get(rounded) ?? byHeight.set(rounded, tabulateGains(setup, rounded)).get(rounded)!;
  });
  const peakPowers = sites.map(({ sectors }) =>
    sum(sectors, (sector) => fromDecibels(sector.powerDbm + antennaOf(setup, sector).gainDbi)),
  );
  return (place) => {
    const entries = sites.map((site) => {
      const metres = Math.min(Math.max(distanceBetween(site, place), 1), FARTHEST_METRES);
      return (octavesOf(metres) - FIRST_OCTAVE) * STEPS_PER_OCTAVE;
    });
    const powersBy = (table: 'logarithmic' | 'rms') =>
      entries.map((entry, site) => peakPowers[site] * between(gains[site][table], Math.floor(entry), entry % 1));
    const usual = powersBy('logarithmic');
    // A mast with sectors at several heights is several sites, and none of them counts as interference from another mast.
    const server = sites[usual.indexOf(max(usual)!)];
    const interference = sum(usual, (power, site) => (distanceBetween(sites[site], server) > 0 ? power : 0));
    return powersBy('rms').map((power) => Math.min(power / (WEAK_SHARE * interference), 1));
  };
}

const PROBED_SITES = 8;
const keptShares = new WeakMap<Setup['network'], number>();

/** Roughly the share of its sites that a position keeps, as found at the feet of a few of them. */
export function keptShare(setup: Setup): number {
  if (!isLarge(setup)) return 1;
  const { network } = setup;
  if (!keptShares.has(network)) {
    const probabilitiesAt = keepingProbabilities(setup);
    const placeOf = (probe: number) => network.sites[Math.floor(((probe + 0.5) * network.sites.length) / PROBED_SITES)];
    keptShares.set(
      network,
      mean(range(PROBED_SITES), (probe) => mean(probabilitiesAt(placeOf(probe))))!,
    );
  }
  return keptShares.get(network)!;
}

export interface LocalSetup {
  setup: Setup;
  /** For each of its sectors, its number in the whole network. */
  sectorNumbers: number[];
}

/** Gives a position its setup. A site keeps its random stream, so its link is the one that it has in the whole network. */
export function localSetups(whole: Setup): (key: Batch['key'], position: Position) => LocalSetup {
  const probabilitiesAt = isLarge(whole) ? keepingProbabilities(whole) : undefined;
  return (key, position) => {
    const places = [position, ...(position.others ?? [])].slice(0, whole.users?.count ?? 1);
    const probabilities = probabilitiesAt ? places.map(probabilitiesAt) : [];
    const random = new Stream(...key).fork(position.index);
    const sectorNumbers: number[] = [];
    let sectorsBefore = 0;
    const sites = whole.network.sites.flatMap((site, place) => {
      const first = sectorsBefore;
      sectorsBefore += site.sectors.length;
      const stream = streamOf(site, place);
      const probability = max(probabilities, (ofUser) => ofUser[place]) ?? 1;
      if (random.uniform(PositionDraw.KeptSites + stream) >= probability) return [];
      sectorNumbers.push(...site.sectors.map((_, at) => first + at));
      const sectors = site.sectors.map((sector) => ({
        ...sector,
        powerDbm: sector.powerDbm - toDecibels(probability),
      }));
      return { ...site, stream, sectors };
    });
    return { setup: { ...whole, network: { ...whole.network, sites } }, sectorNumbers };
  };
}

/** More than a site takes in the kernel's list of them. */
const SITE_BYTES = 64;

/** What a position may need beyond the whole network's memory: setups that share one list of sites may each keep their own. */
export const localListBytes = (setups: readonly Setup[]): number =>
  SITE_BYTES * sum(setups.filter(isLarge), ({ network }) => network.sites.length);

function joined(parts: Snapshots[]): Snapshots {
  const column = (of: (part: Snapshots) => Float64Array) => new Float64Array(parts.flatMap((part) => [...of(part)]));
  const [{ capacity, userRates }] = parts;
  return {
    capacity: capacity.map((_, mode) => column((part) => part.capacity[mode])),
    userRates: userRates?.map((_, mode) => column((part) => part.userRates![mode])),
    sinrDb: column((part) => part.sinrDb),
    couplingLossDb: column((part) => part.couplingLossDb),
    serving: column((part) => part.serving),
  };
}

/** An engine that computes each position on an engine of its own, which `open` creates for that position's setups. */
export function createLocalEngine(setups: readonly Setup[], open: (setups: Setup[]) => Engine): Engine {
  const finders = setups.map(localSetups);
  return {
    run(batch) {
      const byPosition = batch.positions.map((position) => {
        const locals = finders.map((localAt) => localAt(batch.key, position));
        const outputs = open(locals.map(({ setup }) => setup)).run({ ...batch, positions: [position] });
        // The engine's arrays last only until the next is created, so they are copied.
        return outputs.map((output, at) =>
          joined([{ ...output, serving: output.serving.map((sector) => locals[at].sectorNumbers[sector]) }]),
        );
      });
      return setups.map((_, at) => joined(byPosition.map((outputs) => outputs[at])));
    },
  };
}
