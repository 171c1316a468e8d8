import type { Estimate } from '../../math/estimate.js';
import type { Scenario } from '../../scenario/schema.js';
import type { CoverageMap } from '../map/result.js';

/** The version of a stored plan. */
export const PLAN_FORMAT = 1;

/** The layers that a plan's folder has of the network before and after. */
export const PLAN_LAYERS = ['targets', 'rsrp', 'downlink', 'uplink'];

/** In degrees, metres and dBm. An azimuth is a compass bearing. */
export type SectorValues = Partial<Record<'tilt' | 'electricalTilt' | 'azimuth' | 'height' | 'power', number>>;

/** One sector that is changed, or one site that is built. */
export interface PlannedChange {
  /** Of the sector, or of the new site. */
  name: string;
  site: string;
  isNewSite: boolean;
  /** The values that change. A new site has none. */
  from: SectorValues;
  to: SectorValues;
  /** The share of the demand that it adds, when the changes are made one by one. */
  gain: number;
}

export interface PlanResult {
  kind: 'plan';
  format: typeof PLAN_FORMAT;
  /** Of the package. */
  version: string;
  /** False if the search was stopped. The plan is then its best so far. */
  complete: boolean;
  changes: PlannedChange[];
  /** The share of the demand that meets the targets, on points and draws that the search did not see. */
  before: { served: Estimate };
  after: { served: Estimate };
  /** After less before, paired. */
  gain: Estimate;
  /** The keys of the section `network` that make the scenario the planned one. */
  network: Pick<NonNullable<Scenario['network']>, 'changes' | 'area'>;
  /** How many settings of a site the search tried. */
  trials: number;
  /** The planned network, against the present one. */
  map: CoverageMap;
  warnings: string[];
}
