// Remarks on a real network: what its list holds that the model cannot use, or uses outside its range.
import type { PathsFile } from '../radio/model/paths.js';
import { buildNetwork } from './built-network.js';
import type { Context } from './context.js';
import type { OwnValues, SitesFile } from './embedded.js';
import { familyOf, patternOfSector } from './own-antennas.js';
import { toParsed, type ParsedScenario } from './parsed.js';
import { offBandMHz, ownTiltDeg } from './patterns.js';
import type { AnyResolved } from './schema.js';
import type { BuiltSector, BuiltSite } from './sites.js';
import { quote } from './tree.js';
import { formatMeasure } from './units.js';

/** A pattern or a band is far from the carrier if it is off by more than this share of it. */
const FAR_SHARE = 0.15;

type Sector = Pick<BuiltSector, 'name' | 'own'>;

const namesOf = (sectors: Sector[]): string => quote(sectors.map(({ name }) => name));
const count = ({ length }: unknown[], one: string, many = `${one}s`): string =>
  `${length} ${length === 1 ? one : many}`;
const carrierOf = ({ radio }: ParsedScenario): string => formatMeasure('frequency', radio.carrierHz);

function heightRemarks({ bs, environment }: ParsedScenario, sectors: Sector[], { profile }: Context): string[] {
  const [least, most] = profile.ranges['bs.height'] ?? [0, Infinity];
  const heightOf = ({ own }: Sector): number => own.heightMetres ?? bs.heightMetres!;
  const outside =
    bs.heightMetres === undefined ? [] : sectors.filter((own) => heightOf(own) < least || heightOf(own) > most);
  if (outside.length === 0) return [];
  const heights = [
    ...new Set([Math.min, Math.max].map((end) => formatMeasure('length', end(...outside.map(heightOf))))),
  ].join(' to ');
  return [
    `The formulas of ${environment} hold for heights from ${least} to ${most} m. They are used beyond that, at ${heights}, for ${count(outside, 'sector')}: ${namesOf(outside)}.`,
  ];
}

function unusableValues(scenario: ParsedScenario, sectors: Sector[]): string[] {
  const { hasElevation } = familyOf(scenario);
  const unusable: [keyof OwnValues, string, boolean][] = [
    ['heightMetres', 'heights', scenario.bs.heightMetres === undefined],
    ['tiltDeg', 'mechanical tilts', !hasElevation],
    ['electricalTiltDeg', 'electrical tilts', !hasElevation],
    ['verticalBeamwidthDeg', 'vertical beamwidths', !hasElevation],
  ];
  const lost = unusable.filter(([name, , isLost]) => isLost && sectors.some(({ own }) => own[name] !== undefined));
  if (lost.length === 0) return [];
  return [
    `The environment ${scenario.environment} has no elevation, so the list's ${lost.map(([, what]) => what).join(', ')} are not used. A 38.901 environment uses them.`,
  ];
}

/** Keys of `bs` that were set, and that every sector replaces. */
function replacedKeys(scenario: ParsedScenario, sectors: Sector[], isSet: (key: string) => boolean): string[] {
  const hasOwnPattern = ({ own }: Sector) => patternOfSector(scenario, own)?.isOwn;
  const replaces: Record<string, (sector: Sector) => unknown> = {
    'bs.height': ({ own }) => own.heightMetres !== undefined,
    'bs.tilt': ({ own }) => own.tiltDeg !== undefined,
    'bs.electricalTilt': ({ own }) => own.electricalTiltDeg !== undefined,
    'bs.power': ({ own }) => own.powerDbm !== undefined,
    'bs.gain': (sector) =>
      sector.own.gainDbi !== undefined ||
      (hasOwnPattern(sector) && patternOfSector(scenario, sector.own)!.pattern.gainDbi !== undefined),
    'bs.pattern': hasOwnPattern,
    'bs.beamwidth': (sector) => sector.own.beamwidthDeg !== undefined || hasOwnPattern(sector),
    'bs.verticalBeamwidth': (sector) => sector.own.verticalBeamwidthDeg !== undefined || hasOwnPattern(sector),
    'bs.floor': hasOwnPattern,
  };
  return Object.entries(replaces).flatMap(([key, replaced]) =>
    isSet(key) && sectors.every(replaced)
      ? [`${key} has no effect: every sector has its own. To change one, use network.changes.`]
      : [],
  );
}

function patternRemarks(scenario: ParsedScenario, sectors: Sector[]): string[] {
  const { bs, radio, network } = scenario;
  const [remarks, lacking] = [new Set<string>(), new Set<string>()];
  for (const { own } of sectors) {
    const file = patternOfSector(scenario, own);
    const name =
      file && (file.pattern.name === undefined ? file.source : `${quote(file.pattern.name)} in ${file.source}`);
    if (own.antenna !== undefined && !file?.isOwn) lacking.add(own.antenna);
    if (file && offBandMHz(file.pattern, radio.carrierHz) > (FAR_SHARE * radio.carrierHz) / 1e6) {
      remarks.add(
        `The pattern ${name} is for ${[...new Set(file.pattern.frequenciesMHz)].join(' to ')} MHz, and the carrier is ${carrierOf(scenario)}. The antenna's gain and beam may be quite different there.`,
      );
    }
    const tiltDeg = own.electricalTiltDeg ?? bs.electricalTiltDeg;
    if (tiltDeg === undefined || !familyOf(scenario).hasElevation || bs.subarrayRows! > 1) continue;
    if (file ? !file.pattern.verticalDb : bs.pattern !== 'sector') {
      if (tiltDeg !== 0)
        remarks.add(
          `${own.electricalTiltDeg === undefined ? 'bs.electricalTilt' : 'An electrical tilt'} has no effect on the pattern ${name ?? bs.pattern}, which has no vertical cut.`,
        );
    } else if (file && ![0, tiltDeg].includes(ownTiltDeg(file.pattern))) {
      remarks.add(
        `The beam of ${name} already points ${formatMeasure('angle', ownTiltDeg(file.pattern))} down. An electrical tilt takes the place of that, and does not add to it.`,
      );
    }
  }
  if (lacking.size > 0) {
    const advice =
      network.patterns === undefined ? 'Give their files in network.patterns.' : 'Add their files to network.patterns.';
    remarks.add(
      `There is no pattern for the antenna models ${quote([...lacking])}, so their sectors have bs.pattern, which is ${bs.pattern}. ${advice}`,
    );
  }
  return [...remarks];
}

/** A new site takes the values of `bs`, which may be far from those of the list. */
function addedSites(listed: BuiltSite[], sites: BuiltSite[]): string[] {
  const keys = {
    heightMetres: 'bs.height',
    tiltDeg: 'bs.tilt',
    electricalTiltDeg: 'bs.electricalTilt',
    powerDbm: 'bs.power',
    antenna: 'bs.pattern',
  };
  const has = (among: BuiltSite[], name: string) => among.some(({ sectors }) => sectors.some(({ own }) => name in own));
  const listedNames = new Set(listed.map(({ name }) => name));
  return sites
    .filter(({ name }) => !listedNames.has(name))
    .flatMap((site) => {
      const taken = Object.entries(keys).flatMap(([name, key]) =>
        has(listed, name) && !has([site], name) ? [key] : [],
      );
      return taken.length > 0
        ? [
            `The new site ${quote(site.name)} takes ${taken.join(', ')}, where the list's sectors have their own. Give its values in network.changes.`,
          ]
        : [];
    });
}

function placeRemarks(name: string, { places: { withPaths, withoutPaths } }: PathsFile): string[] {
  const text = `${name}: ${withoutPaths} of its ${withPaths + withoutPaths} places have no path. No user stands there, so the result is of the other ${withPaths}.`;
  return withoutPaths > 0 ? [text] : [];
}

function listRemarks(scenario: ParsedScenario): string[] {
  if (scenario.pathsFile) return placeRemarks(scenario.channel.file!, scenario.pathsFile);
  if (!scenario.listedSites) return [];
  const name = String(scenario.network.sites);
  const { warnings = [], bandsMHz: [bandMHz] = [] } = scenario.written.files![name] as SitesFile;
  const isFar = Math.abs((bandMHz * 1e6) / scenario.radio.carrierHz - 1) > FAR_SHARE;
  const far = isFar
    ? [`Its sectors are at ${bandMHz} MHz, but their path loss is that of radio.carrier, ${carrierOf(scenario)}.`]
    : [];
  return [...warnings, ...far].map((remark) => `${name}: ${remark}`);
}

/** @param isSet Whether a key differs from its default. */
export function networkRemarks(written: AnyResolved, context: Context, isSet: (key: string) => boolean): string[] {
  if (!written.files && !written.network.changes) return [];
  const scenario = toParsed(written);
  const { listed, sites } = buildNetwork(scenario);
  const sectors = sites.flatMap((site) => site.sectors);
  return [
    ...listRemarks(scenario),
    ...Object.entries(written.files ?? {}).flatMap(([name, file]) =>
      'sites' in file || !('warnings' in file) ? [] : (file.warnings ?? []).map((warning) => `${name}: ${warning}`),
    ),
    ...unusableValues(scenario, sectors),
    ...heightRemarks(scenario, sectors, context),
    ...patternRemarks(scenario, sectors),
    ...replacedKeys(scenario, sectors, isSet),
    ...addedSites(listed, sites),
  ];
}
