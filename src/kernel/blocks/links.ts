// The block of the first stage: the sites, and the parameters of a family of channel models.
import { slantsOf } from '../../radio/model/antenna.js';
import { channelModelOf, raysByTap, type Family, type Propagation } from '../../radio/model/propagation.js';
import { antennaOf, propagationAt, sectorsOf, streamOf } from '../../radio/model/sectors.js';
import type { Setup } from '../../radio/model/setup.js';
import { stratumStep } from '../../radio/model/strata.js';
import { address, block, choice, flag, int, list, optional, real, type FieldsOf } from '../bridge/declare.js';
import { PathsBlock, pathsFields } from './paths.js';
import { longestScmDelaySeconds, ScmBlock, scmFields } from './scm.js';
import { Tr38901Block, tr38901Fields } from './tr38901.js';

/** The block of each family's parameters, by the kernel's name for that family. */
const FAMILY_BLOCKS = { scm: optional(ScmBlock), tr38901: optional(Tr38901Block), paths: optional(PathsBlock) };
type KernelFamily = keyof typeof FAMILY_BLOCKS;

export const LinksBlock = block('LinksBlock', {
  family: choice('Family', Object.keys(FAMILY_BLOCKS) as KernelFamily[]),
  ...FAMILY_BLOCKS,
  sites: list(
    block('SiteBlock', {
      x: real,
      y: real,
      stream: int,
      /** It spreads the site's shadowing evenly over the positions: see model/strata.ts. */
      stratumStep: int,
      /** Its place in `models`. */
      model: int,
    }),
  ),
  /** The family's parameters for each height that sites have. */
  models: list(block('ModelBlock', FAMILY_BLOCKS)),
  /** Whether there is terrain or tuning. For snapshots, `landLinks` is then the address of a `LandTable`. */
  hasLand: flag,
  landLinks: address,
  commonStratumStep: int,
  /** The x and y of each copy of the network under wrap-around, beginning with no shift. */
  wrapShifts: list(real),
  raysByTap: list(int),
  rayCount: int,
  /** Whether the last tap is a direct ray. */
  hasDirectRay: flag,
  /** Whether taps without power in any lane are kept, so that every link has the same shape. */
  keepsEmptyTaps: flag,
  hasElevation: flag,
  /** Whether any antenna is other than vertical, or the rays bring their own polarisation. */
  isPolarised: flag,
  bandwidthHz: real,
});

type LinksFields = FieldsOf<typeof LinksBlock>;
type FamilyFields = Pick<LinksFields, 'family' | KernelFamily>;

const NO_FAMILY = { scm: undefined, tr38901: undefined, paths: undefined };

interface FamilyRecord<F extends Family> {
  fields(model: Propagation<F>, setup: Setup): FamilyFields;
  /** It is infinite if the delays have no bound. */
  longestDelaySeconds(model: Propagation<F>, setup: Setup): number;
}

const FAMILIES: { [F in Family]: FamilyRecord<F> } = {
  scm: {
    fields: (model, setup) => ({ ...NO_FAMILY, family: 'scm', scm: scmFields(model, setup) }),
    longestDelaySeconds: longestScmDelaySeconds,
  },
  '38.901': {
    fields: (model) => ({ ...NO_FAMILY, family: 'tr38901', tr38901: tr38901Fields(model) }),
    longestDelaySeconds: () => Infinity,
  },
  paths: {
    fields: (model) => ({ ...NO_FAMILY, family: 'paths', paths: pathsFields(model) }),
    longestDelaySeconds: () => Infinity,
  },
};

/** Pass the record's functions that same propagation. */
const familyOf = ({ model }: Propagation): FamilyRecord<Family> => FAMILIES[model];

export const longestDelaySeconds = (setup: Setup): number =>
  familyOf(setup.propagation).longestDelaySeconds(setup.propagation, setup);

export function linksFields(setup: Setup, keepsEmptyTaps: boolean, landLinks: number): LinksFields {
  const { network, propagation, ms, radio } = setup;
  const heights = [...new Set(network.sites.map(({ heightMetres }) => heightMetres))];
  const fieldsOf = (model: Propagation) => familyOf(model).fields(model, setup);
  const ends = [ms, ...sectorsOf(network).map((sector) => antennaOf(setup, sector))];
  const [family, tapRays] = [channelModelOf(propagation), raysByTap(setup)];
  return {
    ...fieldsOf(propagation),
    sites: network.sites.map((site, place) => ({
      x: site.x,
      y: site.y,
      stream: streamOf(site, place),
      stratumStep: stratumStep(streamOf(site, place) + 1),
      model: heights.indexOf(site.heightMetres),
    })),
    models: heights.map((heightMetres) => fieldsOf(propagationAt(setup, { heightMetres }))),
    hasLand: setup.land !== undefined,
    landLinks,
    commonStratumStep: stratumStep(0),
    wrapShifts: [0, 0, ...network.wrapShifts.flatMap(({ x, y }) => [x, y])],
    raysByTap: tapRays,
    rayCount: tapRays.reduce((total, rays) => total + rays),
    hasDirectRay: family.hasDirectRay(propagation),
    keepsEmptyTaps,
    hasElevation: family.hasElevation,
    isPolarised:
      propagation.model === 'paths' ||
      ends.some((end) => end.downtiltDeg || slantsOf(end).length > 1 || slantsOf(end)[0] !== 0),
    bandwidthHz: radio.bandwidthHz,
  };
}
