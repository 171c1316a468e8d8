// One pixel: every sector's mean power there, and then the SINR, the rate and the coverage of each draw.
import { fromDecibels, toDecibels } from '../../math/portable-math.js';
import type { Point } from '../../radio/model/setup.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import { toRadio } from '../../scenario/sections/radio.js';
import { toLinkOptions } from '../capacity/keys/link.js';
import { gainTowards } from './gains.js';
import { downlinkShare, ergodicRate } from './link-rate.js';
import { FARTHEST_METRES, FIRST_OCTAVE, NEAREST_METRES, STEPS_PER_OCTAVE } from './losses.js';
import { between, octavesOf } from './octave-table.js';
import { Received } from './received.js';
import type { CoverageMap } from './result.js';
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

export class Pixel {
  server = 0;
  powerDbm = 0;
  /** Each sector's power, as the mean in dB but in mW, without the mobile's wall or car. */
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
  private readonly shifts: Point[];
  private readonly leastMetres: number;
  private readonly meanMobileLossDb: number;

  constructor(
    loops: WebAssembly.Module,
    scenario: ParsedScenario,
    built: MapNetwork,
    thresholds: CoverageMap['thresholds'],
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
    const { seen, powers, bands, received } = this;
    for (const own of seen) this.look(own, point);
    let server = 0;
    let others = 0;
    for (let index = 1; index < powers.length; index++) if (powers[index] > powers[server]) server = index;
    for (let index = 0; index < powers.length; index++)
      if (index !== server && bands[index] === bands[server]) others += powers[index];
    this.server = server;
    this.powerDbm = toDecibels(powers[server]) - this.meanMobileLossDb;
    this.unwanted = this.meanNoise + this.load * others;

    received.clear();
    const weakPower = WEAK_SHARE * Math.min(this.meanNoise + others, powers[server]);
    for (let at = 0; at < seen.length; at++)
      this.draw(seen[at], at, seen[at] === this.seenBySector[server] ? 0 : weakPower);
    received.average();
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

  private draw({ step, share, strongest, all, transmitter }: Seen, place: number, weakPower: number): void {
    const { losses, draws, band } = transmitter;
    const probability = between(losses.losProbability, step, share);
    const los = between(losses.los, step, share);
    const nlos = between(losses.nlos, step, share);
    const losKind = losses.losShadowing[step];
    const nlosKind = losses.nlosShadowing[step];
    const mean =
      all *
      (probability * los * draws.meanShadowings[losKind] + (1 - probability) * nlos * draws.meanShadowings[nlosKind]);
    if (mean < weakPower) return this.received.addSteady(band, mean);
    const { links, shadowings } = this.received.stored[place];
    this.received.addSite(
      band,
      links,
      shadowings[losKind],
      shadowings[nlosKind],
      probability,
      strongest * los,
      strongest * nlos,
      (all - strongest) / strongest,
    );
  }
}
