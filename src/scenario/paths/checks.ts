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
  private greatestZenith = 0;
  private greatestAzimuth = 0;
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
      this.paths++;
      this.greatestZenith = Math.max(this.greatestZenith, path.zod, path.zoa);
      this.greatestAzimuth = Math.max(this.greatestAzimuth, Math.abs(path.aod), Math.abs(path.aoa));
      this.hasFractions ||= !Number.isInteger(path.aoa);
    }
  }

  checkUnits(): void {
    const advice = 'so they seem to be radians. They must be degrees.';
    if (this.greatestZenith <= Math.PI + ROUNDING_DEG)
      throw new InputError(`${this.source}: no zod or zoa is over π, ${advice}`);
    if (this.paths >= TELLING_PATHS && this.hasFractions && this.greatestAzimuth <= UNWRAPPED_RADIANS)
      throw new InputError(`${this.source}: no aod or aoa is over 4π, ${advice}`);
  }
}
