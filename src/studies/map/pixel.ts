// One pixel: each kept sector's mean power there, and then the SINR, the rate and the coverage of each draw.
import { fromDecibels, toDecibels } from '../../math/portable-math.js';
import type { Point } from '../../radio/model/setup.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import { toRadio } from '../../scenario/sections/radio.js';
import { toLinkOptions } from '../capacity/keys/link.js';
import { gainTowards } from './gains.js';
import { downlinkShare, ergodicRate } from './link-rate.js';
import { FARTHEST_METRES, FIRST_OCTAVE, NEAREST_METRES, STEPS_PER_OCTAVE } from './losses.js';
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
  /** The place of its distance in its tables of loss. */
  step = 0;
  share = 0.5;
  constructor(readonly transmitter: Transmitter) {}
}

/** The mean power of all its sectors over the draws, in mW. */
function linearMean({ step, share, all, transmitter: { losses, draws } }: Seen): number {
  const probability = between(losses.losProbability, step, share);
  const los = probability * between(losses.los, step, share) * draws.meanShadowings[losses.losShadowing[step]];
  const nlos = (1 - probability) * between(losses.nlos, step, share) * draws.meanShadowings[losses.nlosShadowing[step]];
  return all * (los + nlos);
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

  constructor(
    loops: WebAssembly.Module,
    scenario: ParsedScenario,
    built: MapNetwork,
    thresholds: CoverageMap['thresholds'],
    keepsEverySite = false,
  ) {
    const { network, bs, ms, link } = scenario;
    const { transmitters, sectorCount, mobileLosses, meanMobileLossDb } = transmittersOf(scenario, built);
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
    // Under wrap-around a site's power has kinks, where another of its copies becomes the nearest.
    const hasNoFloor = keepsEverySite || this.shifts.length > 0;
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

  /** Computes the pixel at a point on the ground. */
  moveTo(point: Point): void {
    const { seen, received } = this;
    const tile = (this.tile = this.tiles.at(point));
    const weakPower = this.findServer(tile, point);
    this.powerDbm = toDecibels(this.powers[this.server]) - this.meanMobileLossDb;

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
      survey.logarithmic.push(seen.all * between(seen.transmitter.losses.mean, seen.step, seen.share));
      survey.linear.push(linearMean(seen));
    }
    return survey;
  }

  private look(seen: Seen, point: Point): void {
    const { x, y, dropMetres, losses, sectors } = seen.transmitter;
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
    const slant = Math.sqrt(metres * metres + dropMetres * dropMetres);
    const scale = metres / (ground * slant);
    const up = -dropMetres / slant;
    const place = (octavesOf(metres) - FIRST_OCTAVE) * STEPS_PER_OCTAVE;
    seen.step = place | 0;
    seen.share = place - seen.step;
    const pathGain = between(losses.mean, seen.step, seen.share);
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
    const { step, share, strongest, all } = seen;
    const { losses, band } = seen.transmitter;
    const mean = linearMean(seen);
    if (mean < weakPower) return this.received.addSteady(band, mean);
    const { links, shadowings } = this.received.stored[place];
    this.received.addSite(
      band,
      links,
      shadowings[losses.losShadowing[step]],
      shadowings[losses.nlosShadowing[step]],
      between(losses.losProbability, step, share),
      strongest * between(losses.los, step, share),
      strongest * between(losses.nlos, step, share),
      (all - strongest) / strongest,
    );
  }
}
