// A transmitter as one place sees it: first the path, which no sector's aim changes, and then the sectors' powers along it.
import { between, octavesOf } from '../../math/octave-table.js';
import { roughExp, roughLn } from '../../math/portable-math.js';
import type { Point } from '../../radio/model/setup.js';
import { lineOfSightOn, type LandLink } from '../../radio/terrain/land.js';
import { gainTowards } from './gains.js';
import { FARTHEST_METRES, FIRST_OCTAVE, MOST_LOSS_DB, NEAREST_METRES, STEPS_PER_OCTAVE } from './losses.js';
import type { Received } from './received.js';
import type { MapSector, Transmitter } from './transmitters.js';

/** A site whose mean power is under this share of the usual interference and noise is not drawn, and adds that mean. */
export const WEAK_SHARE = 0.01;

/** What decides a path besides its two ends. */
export interface Plane {
  /** Of the copies of a site, under wrap-around. */
  shifts: Point[];
  leastMetres: number;
}

export class Sight {
  /** Over the ground, and that distance's step in its tables of loss. */
  metres = 0.5;
  step = 0;
  /** As in those tables. */
  losProbability = 0.5;
  los = 0.5;
  nlos = 0.5;
  mean = 0.5;
  link?: LandLink = undefined;
  /** The unit vector from the antenna. */
  east = 0.5;
  north = 0.5;
  up = 0.5;
  /** After `aim`: the power of its strongest sector, and of all, before the path. */
  strongest = 0.5;
  all = 0.5;
  /** What that strongest sector sends, without its antenna. */
  sent = 0.5;

  constructor(readonly transmitter: Transmitter) {}

  trace(point: Point, { shifts, leastMetres }: Plane): void {
    const { x, y, losses, linkTo } = this.transmitter;
    let east = point.x - x;
    let north = point.y - y;
    for (const shift of shifts) {
      const otherEast = point.x - x - shift.x;
      const otherNorth = point.y - y - shift.y;
      if (otherEast * otherEast + otherNorth * otherNorth >= east * east + north * north) continue;
      east = otherEast;
      north = otherNorth;
    }
    // Right under a mast, any direction will do.
    if (east === 0 && north === 0) north = 1e-9;
    const ground = Math.sqrt(east * east + north * north);
    const metres = Math.min(Math.max(ground, leastMetres, NEAREST_METRES), FARTHEST_METRES);
    const place = (octavesOf(metres) - FIRST_OCTAVE) * STEPS_PER_OCTAVE;
    const step = (this.step = place | 0);
    this.metres = ground;
    this.losProbability = between(losses.losProbability, step, place - step);
    this.los = between(losses.los, step, place - step);
    this.nlos = between(losses.nlos, step, place - step);
    this.mean = between(losses.mean, step, place - step);
    if (linkTo) this.applyLand(linkTo({ x: x + (east * metres) / ground, y: y + (north * metres) / ground }));
    const dropMetres = this.transmitter.dropMetres - (this.link?.riseMetres ?? 0);
    const slant = Math.sqrt(metres * metres + dropMetres * dropMetres);
    const scale = metres / (ground * slant);
    this.east = scale * east;
    this.north = scale * north;
    this.up = -dropMetres / slant;
  }

  /** @param powers Gets each sector's power at the place, as the mean in dB but in mW. */
  aim(sectors: MapSector[], powers?: Float64Array): void {
    const { east, north, up, mean } = this;
    let strongest = 0;
    let all = 0;
    for (const { index, sent, power, cos, sin, tiltCos, tiltSin, gains } of sectors) {
      const ahead = east * cos + north * sin;
      const left = north * cos - east * sin;
      const beamed = power * gainTowards(gains, ahead * tiltCos - up * tiltSin, left, ahead * tiltSin + up * tiltCos);
      if (powers) powers[index] = beamed * mean;
      all += beamed;
      if (beamed <= strongest) continue;
      strongest = beamed;
      this.sent = sent;
    }
    this.strongest = strongest;
    this.all = all;
  }

  /** The path's gain, as the mean over the draws. */
  linearGain(): number {
    const { step, losProbability, los, nlos } = this;
    const { losses, draws } = this.transmitter;
    const inSight = losProbability * los * draws.meanShadowings[losses.losShadowing[step]];
    return inSight + (1 - losProbability) * nlos * draws.meanShadowings[losses.nlosShadowing[step]];
  }

  /** @param weakPower If the mean power of its sectors is less, it adds that to every draw alike. */
  drawInto(received: Received, band: number, weakPower: number): void {
    const { step, losProbability, los, nlos, strongest, all } = this;
    const { losses, draws } = this.transmitter;
    const mean = all * this.linearGain();
    if (mean < weakPower) return received.addSteady(band, mean);
    const { links, shadowings } = received.stored(draws);
    received.addSite(
      band,
      links,
      shadowings[losses.losShadowing[step]],
      shadowings[losses.nlosShadowing[step]],
      losProbability,
      strongest * los,
      strongest * nlos,
      (all - strongest) / strongest,
      this.sent,
    );
  }

  /** `lossOn`, for gains. */
  private applyLand(link: LandLink): void {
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
