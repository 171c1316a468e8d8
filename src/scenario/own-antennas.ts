// From the sites as they are built to those that engines read: each sector with its antenna, each site with one height.
import { InputError } from '../errors.js';
import { environmentNamed } from '../radio/environments/registry.js';
import type { Antenna, OwnAntenna, Pattern } from '../radio/model/antenna.js';
import { CHANNEL_MODELS } from '../radio/model/propagation.js';
import type { Site } from '../radio/model/setup.js';
import type { OnePattern, OwnValues, PatternFile } from './embedded.js';
import type { ParsedScenario } from './parsed.js';
import { choosePattern, modelKey, patternsIn } from './patterns.js';
import { toSectorArray } from './sections/arrays.js';
import type { BuiltSite } from './sites.js';
import { quote } from './tree.js';

/** A beamwidth of a whole turn stands for an antenna that is the same all round, which this one is to 10⁻⁶ dB. */
const OMNIDIRECTIONAL_DEG = 1e6;

export const familyOf = ({ environment }: ParsedScenario) => CHANNEL_MODELS[environmentNamed(environment).family];

/** The patterns that `network.patterns` gives an antenna model, and the file or folder that they are from. */
export function patternsOfModel(
  { network, written }: ParsedScenario,
  model?: string,
): { source: string; patterns: OnePattern[] } | undefined {
  const given = network.patterns;
  if (model === undefined || given === undefined) return undefined;
  const source =
    typeof given === 'string' ? given : Object.entries(given).find(([name]) => modelKey(name) === modelKey(model))?.[1];
  if (source === undefined) return undefined;
  const all = patternsIn(written.files![source] as PatternFile);
  const named = all.filter(({ name }) => name !== undefined && modelKey(name) === modelKey(model));
  const patterns = named.length > 0 || typeof given === 'string' ? named : all.filter(({ name }) => name === undefined);
  return patterns.length > 0 ? { source, patterns } : undefined;
}

/** The pattern that a sector takes from a file, if it takes one. */
export function patternOfSector(scenario: ParsedScenario, own: OwnValues) {
  const { bs, radio, patternFile } = scenario;
  const ofModel = patternsOfModel(scenario, own.antenna);
  const from = ofModel ?? (patternFile && { source: bs.pattern, patterns: patternsIn(patternFile) });
  const tiltDeg = familyOf(scenario).hasElevation ? (own.electricalTiltDeg ?? bs.electricalTiltDeg) : undefined;
  return (
    from && {
      source: from.source,
      isOwn: ofModel !== undefined,
      pattern: choosePattern(from.patterns, radio.carrierHz, tiltDeg),
    }
  );
}

/** The array of a sector that has these values of its own. With none, it is that of the section `bs`. */
export function sectorArray(scenario: ParsedScenario, own: OwnValues = {}): Antenna {
  const [{ bs }, family, file] = [scenario, familyOf(scenario), patternOfSector(scenario, own)];
  const beamwidthDeg = own.beamwidthDeg === 360 ? OMNIDIRECTIONAL_DEG : (own.beamwidthDeg ?? bs.beamwidthDeg);
  const {
    tiltDeg = bs.tiltDeg,
    electricalTiltDeg = bs.electricalTiltDeg,
    verticalBeamwidthDeg = bs.verticalBeamwidthDeg,
  } = own;
  const gainDbi = own.gainDbi ?? (file?.isOwn ? file.pattern.gainDbi : undefined) ?? bs.gainDbi;
  const upright = family.hasElevation && { tiltDeg, electricalTiltDeg, verticalBeamwidthDeg };
  return toSectorArray({ ...bs, ...upright, gainDbi, beamwidthDeg }, family, file?.pattern);
}

/** Gives each set of values the parts in which its array differs from that of `bs`. Equal patterns become one object. */
function ownAntennas(scenario: ParsedScenario): (own: OwnValues) => OwnAntenna | undefined {
  const shared = sectorArray(scenario);
  const [known, patterns] = [
    new Map<string, OwnAntenna>(),
    new Map<string, Pattern>([[JSON.stringify(shared.pattern), shared.pattern]]),
  ];
  function differences(own: OwnValues): OwnAntenna {
    const { pattern: made, gainDbi, downtiltDeg = 0, patternTiltDeg = 0, subarray } = sectorArray(scenario, own);
    const text = JSON.stringify(made);
    const pattern = patterns.get(text) ?? patterns.set(text, made).get(text)!;
    return {
      ...(pattern !== shared.pattern && { pattern }),
      ...(gainDbi !== shared.gainDbi && { gainDbi }),
      ...(downtiltDeg !== (shared.downtiltDeg ?? 0) && { downtiltDeg }),
      ...(patternTiltDeg !== (shared.patternTiltDeg ?? 0) && { patternTiltDeg }),
      ...(subarray && subarray.rows > 1 && subarray.downtiltDeg !== shared.subarray?.downtiltDeg && { subarray }),
    };
  }
  return (own) => {
    const key = JSON.stringify({ ...own, powerDbm: undefined, heightMetres: undefined });
    const antenna = known.get(key) ?? known.set(key, differences(own)).get(key)!;
    return Object.keys(antenna).length > 0 ? antenna : undefined;
  };
}

/** A list may hold what the environment cannot use, but a change or a pattern that can have no effect is refused. */
export function checkPlanningKeys(scenario: ParsedScenario, sites: BuiltSite[]): void {
  const { network, environment, bs } = scenario;
  for (const [name, change] of Object.entries(network.changes ?? {})) {
    const fault = (part: keyof typeof change, advice: string) => {
      const key = `network.changes.${name}.${part}`;
      return new InputError(`${key} is ${quote(change[part])}. ${advice}`, key);
    };
    for (const part of familyOf(scenario).hasElevation ? [] : (['tilt', 'electricalTilt'] as const)) {
      if (change[part] !== undefined)
        throw fault(
          part,
          `The environment ${environment} has no elevation, so a tilt can have no effect. Use a 38.901 environment.`,
        );
    }
    if (change.height !== undefined && bs.heightMetres === undefined)
      throw fault('height', `The environment ${environment} has no heights. Use another.`);
    if (change.antenna !== undefined && !patternsOfModel(scenario, change.antenna))
      throw fault('antenna', 'network.patterns has no pattern for that model.');
  }
  if (
    network.patterns !== undefined &&
    !sites.some(({ sectors }) => sectors.some(({ own }) => own.antenna !== undefined))
  ) {
    const advice =
      'No sector names an antenna model. Name the list’s column in network.columns.antenna, or give all sectors one pattern with bs.pattern.';
    throw new InputError(`network.patterns can have no effect. ${advice}`, 'network.patterns');
  }
}

export function checkUnderCeiling(
  { network: { hallHeightMetres = Infinity } }: ParsedScenario,
  sites: BuiltSite[],
): void {
  const high = sites.flatMap(({ sectors }) => sectors).find(({ own }) => own.heightMetres! > hallHeightMetres);
  if (!high) return;
  throw new InputError(
    `The sector ${quote(high.name)} is ${high.own.heightMetres} m high. That is above the ceiling: network.hallHeight is ${hallHeightMetres} m.`,
    'network.hallHeight',
  );
}

/** A factory's formulas for high sites have no value at all for one that stands in the clutter. */
export function checkAboveClutter({ channel: { clutterHeightMetres = 0 } }: ParsedScenario, sites: BuiltSite[]): void {
  const low = sites.flatMap(({ sectors }) => sectors).find(({ own }) => own.heightMetres! <= clutterHeightMetres);
  if (!low) return;
  const advice = 'Every site must stand above channel.clutterHeight, or else channel.factory must be sl or dl.';
  throw new InputError(
    `The sector ${quote(low.name)} is ${low.own.heightMetres} m high. ${advice}`,
    'channel.clutterHeight',
  );
}

/** A site whose sectors stand at several heights becomes one for each run of sectors with the same height. */
export function siteMaker(scenario: ParsedScenario): (site: BuiltSite) => Site[] {
  const [{ bs }, antennaOf] = [scenario, ownAntennas(scenario)];
  return ({ x, y, name, stream, sectors }) => {
    const runs: Site[] = [];
    for (const { own, ...sector } of sectors) {
      const heightMetres =
        bs.heightMetres === undefined || own.heightMetres === bs.heightMetres ? undefined : own.heightMetres;
      if (runs.length === 0 || runs.at(-1)!.heightMetres !== heightMetres)
        runs.push({ x, y, name, stream, ...(heightMetres && { heightMetres }), sectors: [] });
      const antenna = antennaOf(own);
      runs.at(-1)!.sectors.push({ ...sector, powerDbm: own.powerDbm ?? bs.powerDbm!, ...(antenna && { antenna }) });
    }
    return runs;
  };
}
