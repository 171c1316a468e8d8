// What every family of channel models, and every environment, has to say about itself.

/** How a path becomes a tap matrix: as a sum of rays, or as a Gaussian matrix with or without correlation. */
export type Fading = 'rays' | 'kronecker' | 'rayleigh';

/** In the key's own unit, such as metres or hertz. `reason` completes the sentence that refuses a value outside it. */
export type ValidRange = readonly [least: number, most: number, reason?: string];

/**
 * What a family, an environment or a value of `channel.model` decides about a scenario's keys, by their dotted names.
 * Where two of them give a default or a range for one key, the later in that list wins.
 */
export interface KeyProfile {
  /** The keys that it has, of those that are declared with `absent: unlessListed`. */
  keys?: readonly string[];
  /** Written as a scenario would write them. */
  defaults?: Readonly<Record<string, string | number | boolean>>;
  /** Where its formulas hold. A scenario outside them is refused. */
  ranges?: Readonly<Record<string, ValidRange>>;
  /** The values that it allows, where those are fewer than the key's own. */
  choices?: Readonly<Record<string, readonly (string | number)[]>>;
}

export interface EnvironmentProfile extends KeyProfile {
  /** The value of the key `environment`. */
  name: string;
  /** Where it has several kinds: the key that names one, and what each kind decides over the environment's own profile. */
  kinds?: { key: string; profiles: Readonly<Record<string, KeyProfile>> };
  /** Where its sites hang in a hall, and not on masts. */
  hall?: HallProfile;
}

export interface HallProfile {
  /** In place of the family's. */
  element: SectorElement;
  /** The default downtilt of that element, by the number of sectors at a site. */
  tiltsDeg: Readonly<Record<number, number>>;
}

/** The parabolic pattern of a sector's element. */
export interface SectorElement {
  gainDbi: number;
  beamwidthDeg: number;
  floorDb: number;
}

/**
 * A family of environments whose links are drawn by the same steps. Its draw is in `LINK_DRAWS` of
 * src/radio/reference/links.ts and its block is in src/kernel, in tables that must name every family.
 */
export interface ChannelModel<Environment, Settings, Propagation> extends KeyProfile {
  /** By the values of `channel.model`. The first is the default. */
  models: Readonly<Record<string, KeyProfile & { fading: Fading }>>;
  /** Whether rays leave the horizontal plane, so that heights, tilts and upright panels matter. */
  hasElevation: boolean;
  /** Whether a slanted element has a dipole's pattern. */
  hasDipoles: boolean;
  sectorElement(sectorsPerSite?: number): SectorElement;
  /** The plain data that engines read. `Settings` is the part of a parsed scenario that the family uses. */
  propagation(environment: Environment, settings: Settings): Propagation;
  /** The same propagation from a mast of another height. */
  atHeight(propagation: Propagation, heightMetres: number): Propagation;
  /** Whether a link's last tap is a direct ray. */
  hasDirectRay(propagation: Propagation): boolean;
  /** How many rays each of a link's taps has. */
  raysByTap(propagation: Propagation, fading: Fading): number[];
  /** Half the width of a path's departures under Kronecker fading, or 0 in a family that has none. */
  departureHalfWidthDeg(propagation: Propagation): number;
}
