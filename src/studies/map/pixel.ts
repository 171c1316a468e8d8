// One pixel: each kept sector's mean power there, and then the SINR, the rates and the targets of each draw.
import { fromDecibels, toDecibels } from '../../math/portable-math.js';
import type { Point } from '../../radio/model/setup.js';
import type { Land, LandLink } from '../../radio/terrain/land.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import { Received } from './received.js';
import type { CoverageMap } from './result.js';
import { Sight, WEAK_SHARE, type Plane } from './sight.js';
import { linkBudgetOf } from './targets.js';
import { linearFloor, logarithmicFloor, Tiles, type Survey, type Tile } from './tiles.js';
import { transmittersOf, type MapNetwork, type Transmitter } from './transmitters.js';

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

  private readonly seen: Sight[];
  /** The transmitter of each sector. */
  private readonly seenBySector: Sight[] = [];
  private readonly tiles: Tiles;
  private readonly bandCount: number;
  private readonly plane: Plane;
  private readonly meanMobileLossDb: number;

  constructor(loops: WebAssembly.Module, { scenario, built, land, thresholds, keepsEverySite = false }: MapSubject) {
    const { network } = scenario;
    const { transmitters, sectorCount, mobileLosses, meanMobileLossDb } = transmittersOf(scenario, built, land);
    const budget = linkBudgetOf(scenario, mobileLosses, thresholds);
    this.seen = transmitters.map((transmitter) => new Sight(transmitter));
    for (const seen of this.seen) for (const { index } of seen.transmitter.sectors) this.seenBySector[index] = seen;
    this.powers = new Float64Array(sectorCount);
    this.bands = Uint8Array.from(this.seenBySector, ({ transmitter }) => transmitter.band);
    this.load = budget.load;
    this.plane = { shifts: built.network.wrapShifts, leastMetres: network.minDistanceMetres };
    this.bandCount = network.reuse;
    // Under wrap-around a site's power has kinks, where another of its copies becomes the nearest. Over terrain it is not smooth at all.
    const hasNoFloor = keepsEverySite || this.plane.shifts.length > 0 || land?.terrain !== undefined;
    this.tiles = new Tiles(transmitters, network.reuse, (tile, point) => this.survey(tile, point), hasNoFloor);
    this.meanMobileLossDb = meanMobileLossDb;
    this.meanNoise = fromDecibels(budget.noiseDbm + meanMobileLossDb);
    this.received = new Received(loops, budget);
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
      const sight = seen[tile.transmitters[at]];
      sight.drawInto(received, sight.transmitter.band, sight === serving ? 0 : weakPower);
    }
    for (let band = 0; band < this.bandCount; band++) received.addSteady(band, linearFloor(tile, band, point));
    received.average();
  }

  /** Sets `powers`, `server` and `unwanted`. Returns the mean power under which a transmitter is weak there. */
  private findServer(tile: Tile, point: Point): number {
    const { seen, powers, bands } = this;
    const { transmitters, sectors } = tile;
    for (let at = 0; at < transmitters.length; at++) {
      const sight = seen[transmitters[at]];
      sight.trace(point, this.plane);
      sight.aim(sight.transmitter.sectors, powers);
    }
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
      survey.linear.push(seen.all * seen.linearGain());
    }
    return survey;
  }
}
