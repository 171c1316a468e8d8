// One pixel: each kept sector's mean power there, and then the SINR, the rate and the coverage of each draw.
import { fromDecibels, roughExp, roughLn, toDecibels } from '../../math/portable-math.js';
import type { Point } from '../../radio/model/setup.js';
import { lineOfSightOn, type Land, type LandLink } from '../../radio/terrain/land.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import { toRadio } from '../../scenario/sections/radio.js';
import { toLinkOptions } from '../capacity/keys/link.js';
import { gainTowards } from './gains.js';
import { downlinkShare, ergodicRate } from './link-rate.js';
import { FARTHEST_METRES, FIRST_OCTAVE, MOST_LOSS_DB, NEAREST_METRES, STEPS_PER_OCTAVE } from './losses.js';
import { between, octavesOf } from '../../math/octave-table.js';
import { Received } from './received.js';
import type { CoverageMap } from './result.js';
import { linearFloor, logarithmicFloor, Tiles, type Survey, type Tile } from './tiles.js';
import { transmittersOf, type MapNetwork, type Transmitter } from './transmitters.js';

/** A site whose mean power is under this share of the usual interference and noise is not drawn, and adds that mean. */
const WEAK_SHARE = 0.01;

/** A transmitter as the present pixel sees it. */
class Seen {
  /** The power of its strongest sector, and of all, before the path. */
  strongest = 0.5;
  all = 0.5;
  /** Over the ground, and that distance's step in its tables of loss. */
  metres = 0.5;
  step = 0;
  /** As in those tables. */
  losProbability = 0.5;
  los = 0.5;
  nlos = 0.5;
  mean = 0.5;
  link?: LandLink = undefined;
  constructor(readonly transmitter: Transmitter) {}

  /** `lossOn`, for gains. */
  applyLand(link: LandLink): void {
    const kept = 1 - link.terrainShare;
    const added = roughExp((-Math.min(link.addedDb, MOST_LOSS_DB) * Math.LN10) / 10);
    const onLand = (gain: number): number =>
      added * (kept === 1 ? gain : kept === 0 ? 1 : roughExp(kept * roughLn(gain)));
    const isLos = lineOfSightOn(link);
    if (isLos !== undefined) this.losProbability = Number(isLos);
    this.los = onLand(this.los);
    this.nlos = onLand(this.nlos);
    this.mean = onLand(this.mean);
    this.link = link;
  }
}

/** The mean power of all its sectors over the draws, in mW. */
function linearMean({ step, losProbability, los, nlos, all, transmitter: { losses, draws } }: Seen): number {
  const inSight = losProbability * los * draws.meanShadowings[losses.losShadowing[step]];
  const hidden = (1 - losProbability) * nlos * draws.meanShadowings[losses.nlosShadowing[step]];
  return all * (inSight + hidden);
}

/** All that decides a pixel besides its place. */
export interface MapSubject {
  scenario: ParsedScenario;
  built: MapNetwork;
  land?: Land;
  thresholds: CoverageMap['thresholds'];
  /** Whether even the far sites of a large network are computed one by one, with no floor. */
  keepsEverySite?: boolean;
}

export class Pixel {
  server = 0;
  powerDbm = 0;
  /** It lists the sectors that are kept here. */
  tile!: Tile;
  /** By the index of a kept sector: its power, as the mean in dB but in mW, without the mobile's wall or car. */
  readonly powers: Float64Array;
  readonly bands: Uint8Array;
  /** What the server's mean power meets, on that same scale: the noise, and `load` times the other powers in its band. */
  unwanted = 0;
  readonly meanNoise: number;
  readonly load: number;
  readonly received: Received;

  private readonly seen: Seen[];
  /** The transmitter of each sector. */
  private readonly seenBySector: Seen[] = [];
  private readonly tiles: Tiles;
  private readonly bandCount: number;
  private readonly shifts: Point[];
  private readonly leastMetres: number;
  private readonly meanMobileLossDb: number;

  constructor(loops: WebAssembly.Module, { scenario, built, land, thresholds, keepsEverySite = false }: MapSubject) {
    const { network, bs, ms, link } = scenario;
    const { transmitters, sectorCount, mobileLosses, meanMobileLossDb } = transmittersOf(scenario, built, land);
    const radio = toRadio(scenario.radio, network.reuse);
    const rateAt = ergodicRate(bs.antennas, ms.antennas, toLinkOptions(link, radio.subbands).efficiency);
    const timeShare = downlinkShare(scenario.written);
    this.seen = transmitters.map((transmitter) => new Seen(transmitter));
    for (const seen of this.seen) for (const { index } of seen.transmitter.sectors) this.seenBySector[index] = seen;
    this.powers = new Float64Array(sectorCount);
    this.bands = Uint8Array.from(this.seenBySector, ({ transmitter }) => transmitter.band);
    this.load = network.interference ? (network.load ?? 1) : 0;
    this.shifts = built.network.wrapShifts;
    this.bandCount = network.reuse;
    // Under wrap-around a site's power has kinks, where another of its copies becomes the nearest. Over terrain it is not smooth at all.
    const hasNoFloor = keepsEverySite || this.shifts.length > 0 || land?.terrain !== undefined;
    this.tiles = new Tiles(transmitters, network.reuse, (tile, point) => this.survey(tile, point), hasNoFloor);
    this.leastMetres = Math.max(network.minDistanceMetres, NEAREST_METRES);
    this.meanMobileLossDb = meanMobileLossDb;
    this.meanNoise = fromDecibels(radio.noiseDbm + meanMobileLossDb);
    this.received = new Received(
      loops,
      transmitters.map(({ draws }) => draws),
      {
        noiseDbm: radio.noiseDbm,
        load: this.load,
        bands: network.reuse,
        mobileLosses,
        rateMbps: (sinr) => (rateAt(sinr) * radio.bandwidthHz * timeShare) / 1e6,
        thresholds,
      },
    );
  }

  /** Finds the mean powers and the server at a point on the ground, with no draws. Returns what `findServer` does. */
  lookAt(point: Point): number {
    this.tile = this.tiles.at(point);
    const weakPower = this.findServer(this.tile, point);
    this.powerDbm = this.powerDbmOf(this.server);
    return weakPower;
  }

  /** This and the next three are of a sector that is kept here. */
  powerDbmOf(sector: number): number {
    return toDecibels(this.powers[sector]) - this.meanMobileLossDb;
  }

  /** The basic loss to its site, without antennas or walls. */
  lossDbTo(sector: number): number {
    return -toDecibels(this.seenBySector[sector].mean);
  }

  metresTo(sector: number): number {
    return this.seenBySector[sector].metres;
  }

  /** Its mast, and with terrain or tuning what those do to its link. */
  pathTo(sector: number): { mast: Transmitter; link?: LandLink } {
    const { transmitter, link } = this.seenBySector[sector];
    return { mast: transmitter, link };
  }

  /** Computes the whole pixel at a point on the ground. */
  moveTo(point: Point): void {
    const weakPower = this.lookAt(point);
    const { seen, received, tile } = this;

    received.clear();
    const serving = this.seenBySector[this.server];
    for (let at = 0; at < tile.transmitters.length; at++) {
      const index = tile.transmitters[at];
      this.draw(seen[index], index, seen[index] === serving ? 0 : weakPower);
    }
    for (let band = 0; band < this.bandCount; band++) received.addSteady(band, linearFloor(tile, band, point));
    received.average();
  }

  /** Sets `powers`, `server` and `unwanted`. Returns the mean power under which a transmitter is weak there. */
  private findServer(tile: Tile, point: Point): number {
    const { seen, powers, bands } = this;
    const { transmitters, sectors } = tile;
    for (let at = 0; at < transmitters.length; at++) this.look(seen[transmitters[at]], point);
    let server = sectors[0];
    for (let at = 1; at < sectors.length; at++) if (powers[sectors[at]] > powers[server]) server = sectors[at];
    let others = logarithmicFloor(tile, bands[server], point);
    for (let at = 0; at < sectors.length; at++) {
      const index = sectors[at];
      if (index !== server && bands[index] === bands[server]) others += powers[index];
    }
    this.server = server;
    this.unwanted = this.meanNoise + this.load * others;
    return WEAK_SHARE * Math.min(this.meanNoise + others, powers[server]);
  }

  private survey(tile: Tile, point: Point): Survey {
    const survey: Survey = { weakPower: this.findServer(tile, point), logarithmic: [], linear: [] };
    for (const index of tile.transmitters) {
      const seen = this.seen[index];
      survey.logarithmic.push(seen.all * seen.mean);
      survey.linear.push(linearMean(seen));
    }
    return survey;
  }

  private look(seen: Seen, point: Point): void {
    const { x, y, losses, linkTo, sectors } = seen.transmitter;
    let east = point.x - x;
    let north = point.y - y;
    for (const shift of this.shifts) {
      const otherEast = point.x - x - shift.x;
      const otherNorth = point.y - y - shift.y;
      if (otherEast * otherEast + otherNorth * otherNorth >= east * east + north * north) continue;
      east = otherEast;
      north = otherNorth;
    }
    // Right under a mast, any direction will do.
    if (east === 0 && north === 0) north = 1e-9;
    const ground = Math.sqrt(east * east + north * north);
    const metres = Math.min(Math.max(ground, this.leastMetres), FARTHEST_METRES);
    const place = (octavesOf(metres) - FIRST_OCTAVE) * STEPS_PER_OCTAVE;
    const step = (seen.step = place | 0);
    seen.metres = ground;
    seen.losProbability = between(losses.losProbability, step, place - step);
    seen.los = between(losses.los, step, place - step);
    seen.nlos = between(losses.nlos, step, place - step);
    seen.mean = between(losses.mean, step, place - step);
    if (linkTo) seen.applyLand(linkTo({ x: x + (east * metres) / ground, y: y + (north * metres) / ground }));
    const dropMetres = seen.transmitter.dropMetres - (seen.link?.riseMetres ?? 0);
    const slant = Math.sqrt(metres * metres + dropMetres * dropMetres);
    const scale = metres / (ground * slant);
    const up = -dropMetres / slant;
    const pathGain = seen.mean;
    let strongest = 0;
    let all = 0;
    for (const { index, power, cos, sin, tiltCos, tiltSin, gains } of sectors) {
      const ahead = scale * (east * cos + north * sin);
      const left = scale * (north * cos - east * sin);
      const sent = power * gainTowards(gains, ahead * tiltCos - up * tiltSin, left, ahead * tiltSin + up * tiltCos);
      this.powers[index] = sent * pathGain;
      all += sent;
      if (sent > strongest) strongest = sent;
    }
    seen.strongest = strongest;
    seen.all = all;
  }

  private draw(seen: Seen, place: number, weakPower: number): void {
    const { step, losProbability, los, nlos, strongest, all } = seen;
    const { losses, band } = seen.transmitter;
    const mean = linearMean(seen);
    if (mean < weakPower) return this.received.addSteady(band, mean);
    const { links, shadowings } = this.received.stored[place];
    this.received.addSite(
      band,
      links,
      shadowings[losses.losShadowing[step]],
      shadowings[losses.nlosShadowing[step]],
      losProbability,
      strongest * los,
      strongest * nlos,
      (all - strongest) / strongest,
    );
  }
}
