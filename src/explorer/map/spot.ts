// Why one place is as good or as poor as it is, from the same means that colour its pixel.
import { mean } from 'd3-array';
import { toDecibels } from '../../math/portable-math.js';
import { offsetFrom } from '../../radio/model/sectors.js';
import type { Point } from '../../radio/model/setup.js';
import type { Land } from '../../radio/terrain/land.js';
import { buildNetwork } from '../../scenario/built-network.js';
import { toParsed } from '../../scenario/parsed.js';
import type { AnyResolved } from '../../scenario/schema.js';
import { onCompass } from '../../scenario/sites.js';
import { targetText } from '../../studies/map/output/service.js';
import { Pixel } from '../../studies/map/pixel.js';
import { profileTo, type TerrainProfile } from '../../studies/map/profile.js';
import type { CoverageMap, TargetName } from '../../studies/map/result.js';
import { Judge } from '../../studies/map/service.js';
import { targetBit, targetsOf } from '../../studies/map/targets.js';

const LISTED_INTERFERERS = 3;

/** A sector, as the place receives it. */
export interface Received {
  index: number;
  name: string;
  /** A sector that faces the floor, or sends alike all round, has none. */
  azimuthDeg?: number;
  /** From its site to the place, along the ground. The bearing is a compass bearing. */
  metres: number;
  bearingDeg: number;
  powerDbm: number;
}

export interface Spot {
  server: Received;
  /** The strongest, each with its share of the interference and noise. */
  interferers: (Received & { share: number })[];
  noiseShare: number;
  noiseDbm: number;
  /** As the map's layers have them. */
  sinrDb: number;
  rateMbps: number;
  coverage: number;
  /** The scenario's, each of which must hold with that probability. */
  targets: { name: TargetName; text: string; isMet: boolean }[];
  probability: number;
  /** With terrain, from the server. */
  profile?: TerrainProfile;
}

export function spotExplainer(
  loops: WebAssembly.Module,
  resolved: AnyResolved,
  thresholds: CoverageMap['thresholds'],
  land?: Land,
) {
  const scenario = toParsed(resolved);
  const built = buildNetwork(scenario);
  const pixel = new Pixel(loops, { scenario, built, land, thresholds });
  const sectors = built.sites.flatMap((site) => site.sectors.map((sector) => ({ ...sector, site })));
  const targets = targetsOf(scenario);
  const judge = new Judge(targets);
  return (point: Point): Spot => {
    pixel.moveTo(point);
    judge.judge(pixel.received.counts);
    const { powers, bands, server, load, unwanted, received, tile } = pixel;
    const inDbm = (power: number): number => pixel.powerDbm + toDecibels(power / powers[server]);
    function describe(index: number): Received {
      const { name, site, own } = sectors[index];
      const { tiltDeg, pattern } = scenario.bs;
      const isAimed = (own.tiltDeg ?? tiltDeg) !== 90 && own.beamwidthDeg !== 360 && pattern !== 'isotropic';
      const azimuthDeg = isAimed ? sectors[index].azimuthDeg : undefined;
      const { x: east, y: north } = offsetFrom(site, built.network.wrapShifts, point);
      const bearingDeg = onCompass((180 / Math.PI) * Math.atan2(east, north) + site.northDeg);
      return { index, name, azimuthDeg, metres: Math.hypot(east, north), bearingDeg, powerDbm: inDbm(powers[index]) };
    }
    const others = [...tile.sectors].filter((index) => load > 0 && index !== server && bands[index] === bands[server]);
    return {
      server: describe(server),
      interferers: others
        .toSorted((one, other) => powers[other] - powers[one])
        .slice(0, LISTED_INTERFERERS)
        .map((index) => ({ ...describe(index), share: (load * powers[index]) / unwanted })),
      noiseShare: pixel.meanNoise / unwanted,
      noiseDbm: inDbm(pixel.meanNoise),
      sinrDb: mean(received.sinrDb)!,
      rateMbps: mean(received.rateMbps)!,
      coverage: mean(received.coverage)!,
      targets: targets.names.map((name) => ({
        name,
        text: targetText({ scenario: resolved, thresholds }, name),
        isMet: !(judge.failed & targetBit(name)),
      })),
      probability: targets.probability,
      profile: profileTo(point, pixel, land),
    };
  };
}
