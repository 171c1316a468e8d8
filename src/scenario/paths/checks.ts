// What a file of paths is refused for. Each message names the likely cause.
import { InputError } from '../../errors.js';
import { LIMITS } from '../limits.js';
import { PATH_NUMBERS, type GivenPath, type PathSource } from './source.js';

/** Angles in single precision may pass their bounds by this much. */
const ROUNDING_DEG = 1e-3;

/** Fewer paths than this may have small azimuths by chance. */
const TELLING_PATHS = 20;

/** Azimuths in radians may pass a whole turn, as they do where aoa is computed as aod + π. */
const UNWRAPPED_RADIANS = 4 * Math.PI;

/** The two azimuths of a direct path are opposite to within this. */
const OPPOSITE_WITHIN_DEG = 0.01;

/** Unrelated azimuths are opposite in one path of 18,000, so this share of the paths is no chance. */
const TELLING_SHARE = 1e-3;

const DEGREES_PER_RADIAN = 180 / Math.PI;

const areOpposite = (oneDeg: number, otherDeg: number): boolean =>
  Math.abs((Math.abs(oneDeg - otherDeg) % 360) - 180) <= OPPOSITE_WITHIN_DEG;

export function checkCounts(source: string, { sites = 1, paddedPaths = 1 }): void {
  if (sites > LIMITS.pathSites)
    throw new InputError(`${source} has ${sites} sites, and the limit is ${LIMITS.pathSites}.`);
  if (paddedPaths > LIMITS.placePaths) {
    throw new InputError(
      `${source} has room for ${paddedPaths} paths at each place, and the limit is ${LIMITS.placePaths}. Keep only the strongest.`,
    );
  }
}

export function checkPosition(source: string, name: string, position: number[]): void {
  if (position.length === 3 && position.every((metres) => Math.abs(metres) <= 1e9)) return;
  throw new InputError(
    `${source}: the position of ${name} is ${position.join(', ')}. It must be x, y and z in metres.`,
  );
}

export function checkSource(source: string, { frequencyHz, sitePositions }: PathSource): void {
  checkCounts(source, { sites: sitePositions.length });
  sitePositions.forEach((position, site) => checkPosition(source, `site ${site}`, position));
  const [least, most] = LIMITS.carrierHz;
  if (frequencyHz === undefined || (frequencyHz >= least && frequencyHz <= most)) return;
  throw new InputError(
    `${source}: the frequency is ${frequencyHz}. It must be in Hz, from ${least / 1e6} MHz to ${most / 1e9} GHz.`,
  );
}

function faultOf(path: GivenPath): string | undefined {
  for (const part of path.gain) {
    if (!Number.isFinite(part)) return `gain is ${part}. It must be 0 where there is no path`;
    if (Math.abs(part) > 1)
      return `gain is ${part}, so more arrives than was sent. It must be an amplitude, and not in dB`;
  }
  if (!Number.isFinite(path.delay + path.aod + path.aoa + path.zod + path.zoa)) {
    const name = PATH_NUMBERS.find((own) => !Number.isFinite(path[own])) ?? 'delay';
    return `${name} is ${path[name]}, and the path's gain is not 0`;
  }
  if (path.delay < 0 || path.delay > LIMITS.pathDelaySeconds)
    return `delay is ${path.delay}. It must be in seconds, from 0 to ${LIMITS.pathDelaySeconds}`;
  const name = Math.abs(path.zod - 90) > Math.abs(path.zoa - 90) ? 'zod' : 'zoa';
  if (Math.abs(path[name] - 90) <= 90 + ROUNDING_DEG) return undefined;
  return `${name} is ${path[name]}. It must be in degrees from the zenith, from 0 to 180, and not an elevation`;
}

/** Checks one link after another, and at the end whether their angles together can be degrees. */
export class PathChecker {
  private paths = 0;
  private readonly greatest = { aod: 0, aoa: 0, zod: 0, zoa: 0 };
  private readonly leastZenith = { zod: 180, zoa: 180 };
  /** For each azimuth, the paths whose two ends face each other only if it is read as radians. */
  private readonly oppositeAsRadians = { aod: 0, aoa: 0 };
  private hasFractions = false;

  constructor(private readonly source: string) {}

  checkLink(link: GivenPath[], place: number, site: number): void {
    const refusal = (fault: string) =>
      new InputError(`${this.source}, place ${place} and site ${site}, counted from 0: ${fault}.`);
    if (link.length > LIMITS.linkPaths)
      throw refusal(`it has ${link.length} paths, and the limit is ${LIMITS.linkPaths}. Keep only the strongest`);
    for (const path of link) {
      const fault = faultOf(path);
      if (fault) throw refusal(fault);
      this.noteAngles(path);
    }
  }

  private noteAngles({ aod, aoa, zod, zoa }: GivenPath): void {
    const { greatest, leastZenith, oppositeAsRadians } = this;
    this.paths++;
    greatest.aod = Math.max(greatest.aod, Math.abs(aod));
    greatest.aoa = Math.max(greatest.aoa, Math.abs(aoa));
    greatest.zod = Math.max(greatest.zod, zod);
    greatest.zoa = Math.max(greatest.zoa, zoa);
    leastZenith.zod = Math.min(leastZenith.zod, zod);
    leastZenith.zoa = Math.min(leastZenith.zoa, zoa);
    this.hasFractions ||= !Number.isInteger(aoa);
    if (areOpposite(aod, aoa)) return;
    if (areOpposite(aod * DEGREES_PER_RADIAN, aoa)) oppositeAsRadians.aod++;
    if (areOpposite(aod, aoa * DEGREES_PER_RADIAN)) oppositeAsRadians.aoa++;
  }

  checkUnits(): void {
    const { greatest, leastZenith, oppositeAsRadians } = this;
    const advice = 'so they seem to be radians. They must be degrees.';
    if (Math.max(greatest.zod, greatest.zoa) <= Math.PI + ROUNDING_DEG)
      throw new InputError(`${this.source}: no zod or zoa is over π, ${advice}`);
    if (this.paths >= TELLING_PATHS && this.hasFractions && Math.max(greatest.aod, greatest.aoa) <= UNWRAPPED_RADIANS)
      throw new InputError(`${this.source}: no aod or aoa is over 4π, ${advice}`);
    if (this.paths < TELLING_PATHS) return;
    for (const [name, other] of [
      ['zod', 'zoa'],
      ['zoa', 'zod'],
    ] as const) {
      // Where one end is straight above the other, as a satellite is, the other end's paths all point down.
      const isOverhead = leastZenith[other] >= 180 - Math.PI - ROUNDING_DEG;
      if (greatest[name] <= Math.PI + ROUNDING_DEG && !isOverhead)
        throw new InputError(`${this.source}: no ${name} is over π, ${advice}`);
    }
    // One end's azimuths may all be small in degrees too, as they are along a road, so the direct paths must tell.
    for (const name of ['aod', 'aoa'] as const) {
      const isTelling = oppositeAsRadians[name] >= Math.max(TELLING_PATHS, TELLING_SHARE * this.paths);
      if (isTelling && greatest[name] <= UNWRAPPED_RADIANS)
        throw new InputError(`${this.source}: no ${name} is over 4π, ${advice}`);
    }
  }
}
