// The sections `bs` and `ms`, and the arrays that engines read from them.
import { tidy } from '../../math/numbers.js';
import { circularPositions, listedPositions, planarPositions } from '../../radio/geometry/arrays.js';
import { linearPositions, type Antenna, type Offset, type Pattern, type Subarray } from '../../radio/model/antenna.js';
import {
  anyOf,
  isPlanned,
  unlessListed,
  withNoOneIndoors,
  withoutElevation,
  type Context,
  type Rule,
} from '../context.js';
import { BUILT_IN_PATTERNS, type OnePattern } from '../embedded.js';
import { choice, choiceOrFile, count, number, points, quantity, type Parsed } from '../fields.js';
import { LIMITS, type Bounds } from '../limits.js';
import { choosePattern, ownTiltDeg, patternsIn, toTable } from '../patterns.js';

export type End = 'bs' | 'ms';
export const ENDS = ['bs', 'ms'] as const;

/** The slants from the vertical of the ports at one position. */
const SLANTS_DEG = { vertical: [0], cross: [45, -45], vh: [0, 90] };

const slantCount = (s: Context, end: End): number => SLANTS_DEG[s[end].polarisation].length;
const positionCount = (s: Context, end: End): number => s[end].antennas / slantCount(s, end);
const elementOf = ({ hall, family, network }: Context) => hall?.element ?? family.sectorElement(network.sectors);
const mustBeLevel = ({ environment }: Context) =>
  `${environment} has no elevation, so an array must be level. Use a 38.901 environment.`;

const unlessShape =
  (end: End, shape: string): Rule =>
  (s) =>
    s[end].array !== shape && `It is for a ${shape} array, and ${end}.array is ${s[end].array}`;
const withOnePosition =
  (end: End): Rule =>
  (s) =>
    positionCount(s, end) === 1 &&
    (s[end].antennas === 1 ? `${end}.antennas is 1` : 'the two ports are the two polarisations at one position');
const withCoincidentPositions =
  (end: End): Rule =>
  (s) =>
    s[end].positions?.every((point, _, [first]) =>
      [0, 1, 2].every((axis) => (point[axis] ?? 0) === (first[axis] ?? 0)),
    ) && `${end}.positions puts every port in one place`;
const underRayleigh: Rule = ({ fading }) =>
  fading === 'rayleigh' && 'under rayleigh the antennas fade independently at any spacing';
const unlessSectorPattern: Rule = ({ bs }) =>
  bs.pattern !== 'sector' && `It shapes the sector pattern, and bs.pattern is ${bs.pattern}`;
const withFlatPattern: Rule = ({ bs }) => bs.floorDb === 0 && 'bs.floor is 0 dB, so the pattern is flat';

const aboveTheCeiling =
  (end: End): Rule =>
  ({ network: { hallHeightMetres }, [end]: { heightMetres } }) =>
    hallHeightMetres !== undefined &&
    heightMetres! > hallHeightMetres &&
    `That is above the ceiling: network.hallHeight is ${hallHeightMetres} m.`;

/** A suburb's indoor mobiles stand up to four floors above `ms.height`, and must stay within its range there too. */
function aboveTheSuburb({ ms, profile }: Context): string | false {
  if (ms.commercialShare === undefined || ms.indoorShare === 0) return false;
  const [riseMetres, most] = [ms.commercialShare > 0 ? 12 : 3, profile.ranges['ms.height'][1]];
  return (
    ms.heightMetres! + riseMetres > most &&
    `Mobiles on the top floor are ${riseMetres} m higher, and the path loss holds up to ${most} m. Use at most ${most - riseMetres} m, or set ms.indoorShare to 0.`
  );
}

function peakGainDbi(s: Context): number {
  if (s.patternFile)
    return choosePattern(patternsIn(s.patternFile), s.radio.carrierHz, s.bs.electricalTiltDeg).gainDbi ?? 0;
  if (s.bs.pattern !== 'sector') return 0;
  return s.preset === 'thesis' ? 0 : elementOf(s).gainDbi;
}

/** The length that a port's elements take up, where it has several in that direction. */
function subarraySpan({ bs }: Context, end: End, side: 'subarrayRows' | 'subarrayColumns'): number | undefined {
  const elements = (end === 'bs' && bs[side]) || 1;
  const spacing = side === 'subarrayRows' ? bs.subarraySpacingWavelengths : bs.subarrayColumnSpacingWavelengths;
  return elements > 1 ? tidy(elements * spacing!) : undefined;
}

/** The most rows that leave a full panel at least as wide as it is high. */
function squarestRows(positions: number): number {
  let rows = Math.max(1, Math.floor(Math.sqrt(positions)));
  while (rows > 1 && positions % rows !== 0) rows--;
  return rows;
}

const arrayKeys = (end: End, name: string, antennas: Bounds, spacing: number) => ({
  antennas: count(antennas, {
    label: `${name} antennas`,
    description: 'Ports of the array, counting each polarisation.',
    default: 2,
    primary: true,
    aliases: ['ports', 'elements', end === 'bs' ? 'tx' : 'rx', end === 'bs' ? 'nt' : 'nr'],
    follows: (s) => s[end].positions && s[end].positions.length * slantCount(s, end),
    fault(s) {
      const { antennas, polarisation, positions } = s[end];
      if (antennas % slantCount(s, end) !== 0)
        return `It must be even: ${polarisation} polarisation has two ports a position.`;
      const ports = positions ? positions.length * slantCount(s, end) : antennas;
      return antennas !== ports && `${end}.positions makes ${ports} ports. Leave it out.`;
    },
  }),
  spacing: quantity('spacing', LIMITS.spacingWavelengths, {
    label: `${name} spacing`,
    description:
      'Between neighbouring positions, in wavelengths or as a length. It is the unit of a list of positions.',
    default: spacing,
    primary: true,
    follows: (s) => (s[end].positions ? 1 : subarraySpan(s, end, 'subarrayColumns')),
    unused: anyOf(withOnePosition(end), withCoincidentPositions(end), underRayleigh, (s) => {
      const { rows, spacingWavelengths, rowSpacingWavelengths } = s[end];
      return (
        rows === positionCount(s, end) &&
        rowSpacingWavelengths !== spacingWavelengths &&
        `the panel has one column, and ${end}.rowSpacing sets its rows apart`
      );
    }),
    fault: (s) =>
      s.fading === 'kronecker' &&
      s[end].spacingWavelengths * (s[end].antennas - 1) > LIMITS.kroneckerAperture &&
      `In kronecker an array is at most ${LIMITS.kroneckerAperture} wavelengths long.`,
  }),
  array: choice(['linear', 'planar', 'circular', 'listed'], {
    label: `${name} array`,
    description: 'A level line across the boresight, an upright panel, a level ring, or a list of positions.',
    default: 'linear',
    follows: (s) => (s.isGiven(`${end}.positions`) ? 'listed' : s.isGiven(`${end}.rows`) ? 'planar' : undefined),
    unused: anyOf(
      withOnePosition(end),
      (s) => s[end].spacingWavelengths === 0 && !s[end].rowSpacingWavelengths && `${end}.spacing is 0`,
    ),
    fault(s) {
      const { array, positions } = s[end];
      if (array !== 'linear' && s.fading !== 'rays')
        return `The model ${s.channel.model} has only linear arrays. Use scm.`;
      if (array === 'planar' && !s.family.hasElevation) return mustBeLevel(s);
      return array === 'listed' && !positions && `It needs ${end}.positions.`;
    },
  }),
  polarisation: choice(['vertical', 'cross', 'vh'], {
    label: `${name} polarisation`,
    description: 'At each position one vertical port, two at ±45°, or a vertical and a horizontal one.',
    default: 'vertical',
    aliases: ['slant'],
    fault: (s) =>
      slantCount(s, end) > 1 && s.fading !== 'rays' && `The model ${s.channel.model} has no polarisation. Use scm.`,
  }),
  rows: count(antennas, {
    label: `${name} rows`,
    description: 'Of positions in a planar array.',
    absent: anyOf(withoutElevation, unlessShape(end, 'planar')),
    follows(s) {
      const ofPreset = Number(s.profile.defaults[`${end}.rows`]);
      const hasPresetPorts = s[end].antennas === s.profile.defaults[`${end}.antennas`];
      return hasPresetPorts && positionCount(s, end) % ofPreset === 0 ? ofPreset : squarestRows(positionCount(s, end));
    },
    fault: (s) =>
      positionCount(s, end) % s[end].rows! !== 0 &&
      `It must divide the array's ${positionCount(s, end)} positions evenly.`,
  }),
  rowSpacing: quantity('spacing', LIMITS.spacingWavelengths, {
    label: `${name} row spacing`,
    description: 'Between the rows of a planar array.',
    absent: anyOf(withoutElevation, unlessShape(end, 'planar')),
    follows: (s) => subarraySpan(s, end, 'subarrayRows') ?? s[end].spacing,
    unused: (s) => s[end].rows === 1 && 'the panel has one row',
  }),
  positions: points(antennas, [2, 3], '[[0, 0], [0, 0.5], [0.5, 0]]', {
    label: `${name} positions`,
    description: 'Each is [ahead, left] or [ahead, left, up], in units of the spacing.',
    absent: unlessShape(end, 'listed'),
    fault(s) {
      const [positions, spacing, reach] = [s[end].positions!, s[end].spacingWavelengths, LIMITS.spacingWavelengths[1]];
      if (!s.family.hasElevation && positions.some(([, , up = 0]) => up !== (positions[0][2] ?? 0)))
        return mustBeLevel(s);
      const ports = positions.length * slantCount(s, end);
      if (ports > antennas[1]) return `That makes ${ports} ports, and the limit is ${antennas[1]}.`;
      const isNear = positions.flat().every((coordinate) => Math.abs(coordinate) * Math.max(spacing, 1e-6) <= reach);
      return !isNear && `Each must lie within ${reach} wavelengths.`;
    },
  }),
  tilt: quantity('angle', LIMITS.tiltDeg, {
    label: `${name} tilt`,
    description: 'Mechanical, and positive downwards.',
    default: 0,
    aliases: ['downtilt', 'mechanicalTilt'],
    absent: withoutElevation,
    follows: ({ hall, bs, network }) =>
      end === 'bs' && hall && bs.pattern !== 'isotropic' ? hall.tiltsDeg[network.sectors ?? 3] : undefined,
  }),
  height: quantity('length', LIMITS.heightMetres, {
    label: `${name} height`,
    description: 'Above the ground.',
    absent: unlessListed,
    fault: anyOf(aboveTheCeiling(end), (s) => end === 'ms' && aboveTheSuburb(s)),
  }),
});

export const bsKeys = {
  ...arrayKeys('bs', 'Base station', LIMITS.bsAntennas, 4),
  subarrayRows: count(LIMITS.subarrayElements, {
    label: 'Element rows a port',
    description: 'Rows of the elements that one port feeds.',
    default: 1,
    absent: withoutElevation,
  }),
  subarrayColumns: count(LIMITS.subarrayElements, {
    label: 'Element columns a port',
    description: 'Columns of the elements that one port feeds.',
    default: 1,
    absent: withoutElevation,
  }),
  subarraySpacing: quantity('spacing', LIMITS.spacingWavelengths, {
    label: 'Element spacing',
    description: 'Between the elements that one port feeds.',
    default: 0.5,
    absent: withoutElevation,
    unused: ({ bs }) =>
      bs.subarrayRows === 1 &&
      bs.subarrayColumns === 1 &&
      'each port feeds one element; set bs.subarrayRows or bs.subarrayColumns for more',
  }),
  subarrayColumnSpacing: quantity('spacing', LIMITS.spacingWavelengths, {
    label: 'Element column spacing',
    description: 'Between the columns of the elements that one port feeds, where that is not bs.subarraySpacing.',
    absent: anyOf(withoutElevation, ({ bs }) => bs.subarrayColumns === 1 && 'It needs bs.subarrayColumns of 2 or more'),
    follows: ({ bs, profile }) => profile.defaults['bs.subarrayColumnSpacing'] ?? bs.subarraySpacingWavelengths,
  }),
  beams: points(LIMITS.analogueBeams, [2, 2], '[[-30, 10], [30, 10]]', {
    label: 'Analogue beams',
    description:
      "Each is [degrees to the left, degrees down]. A sector's ports use one in each slot, and a user attaches to the best.",
    fault(s) {
      const { beams, subarrayRows, subarrayColumns } = s.bs;
      if (beams!.flat().some((degrees) => Math.abs(degrees) > 90)) return 'Its angles must be from −90° to 90°.';
      if (
        s.isGiven('bs.electricalTilt') &&
        s.bs.electricalTiltDeg !== Number(s.profile.defaults['bs.electricalTilt'] ?? 0)
      )
        return 'Each beam has its own tilt. Leave bs.electricalTilt out.';
      const isSteered = (axis: number): boolean => beams!.some((beam) => beam[axis] !== 0);
      if (subarrayColumns === 1 && (isSteered(0) || subarrayRows === 1))
        return 'A port needs bs.subarrayColumns of 2 or more to steer its beam sideways.';
      return subarrayRows === 1 && isSteered(1) && 'A port needs bs.subarrayRows of 2 or more to steer its beam down.';
    },
  }),
  electricalTilt: quantity('angle', LIMITS.tiltDeg, {
    label: 'Electrical tilt',
    description:
      "How far down a port's rows of elements steer its beam. Without such rows, the pattern's beam is moved there.",
    follows: ({ bs, profile }) => (bs.subarrayRows! > 1 ? (profile.defaults['bs.electricalTilt'] ?? 0) : undefined),
    aliases: ['etilt'],
    absent: anyOf(
      withoutElevation,
      (s) =>
        s.bs.subarrayRows === 1 &&
        !s.patternFile &&
        !isPlanned(s) &&
        'It needs bs.subarrayRows of 2 or more, a pattern file, or a list of sites',
    ),
    unused: (s) => s.bs.subarrayRows! > 1 && s.bs.subarraySpacingWavelengths === 0 && 'bs.subarraySpacing is 0',
  }),
  power: quantity('power', LIMITS.powerDbm, {
    label: 'Sector power',
    description: 'Of one sector, over all its antennas and the whole band.',
    default: '40 dBm',
    aliases: ['txPower', 'transmitPower'],
    absent: ({ listedSites, isGiven }) =>
      !isGiven('network.changes') &&
      listedSites?.every(
        ({ powerDbm, sectors }) => powerDbm !== undefined || sectors?.every((own) => own.powerDbm !== undefined),
      ) &&
      'The file gives every sector its power',
  }),
  pattern: choiceOrFile(BUILT_IN_PATTERNS, 'an antenna file', {
    label: 'Element pattern',
    description: 'The parabolic sector pattern, none, or an antenna file.',
    default: 'sector',
    follows: ({ network, listedSites, profile }) =>
      profile.defaults['bs.pattern'] ??
      (network.sectors === 1 && !listedSites?.some((site) => site.sectors) ? 'isotropic' : undefined),
  }),
  gain: quantity('gain', LIMITS.gainDbi, {
    label: 'Peak gain',
    description: 'Of one element, in its best direction.',
    default: '0 dBi',
    follows: (s) => `${peakGainDbi(s)} dBi`,
  }),
  ssbGain: quantity('ratio', LIMITS.ssbGainDb, {
    label: 'Gain of the SSB',
    description:
      'How much stronger the synchronisation signal arrives than one port would send it. It adds to the RSRP.',
  }),
  beamwidth: quantity('angle', LIMITS.beamwidthDeg, {
    label: 'Beamwidth',
    description: "Between the element's half-power directions.",
    default: 70,
    aliases: ['hpbw'],
    absent: unlessSectorPattern,
    follows: (s) => elementOf(s).beamwidthDeg,
    unused: withFlatPattern,
  }),
  verticalBeamwidth: quantity('angle', LIMITS.beamwidthDeg, {
    label: 'Vertical beamwidth',
    description: 'The same in elevation.',
    default: 65,
    absent: anyOf(withoutElevation, unlessSectorPattern),
    unused: withFlatPattern,
  }),
  floor: quantity('ratio', LIMITS.floorDb, {
    label: 'Pattern floor',
    description: "How far below its peak the element's gain stops falling.",
    default: '20 dB',
    aliases: ['frontToBack'],
    absent: unlessSectorPattern,
    follows: (s) => `${elementOf(s).floorDb} dB`,
  }),
};

export const msKeys = {
  ...arrayKeys('ms', 'Mobile', LIMITS.msAntennas, 0.5),
  indoorShare: number([0, 1], {
    label: 'Indoor share',
    description: 'Of mobiles that are in buildings.',
    default: 0.8,
    absent: unlessListed,
  }),
  highLossShare: number([0, 1], {
    label: 'High-loss share',
    description: 'Of indoor mobiles whose building has the high penetration loss.',
    default: 0.5,
    absent: unlessListed,
    unused: anyOf(
      withNoOneIndoors,
      ({ channel }) => channel.indoorLoss === 'legacy' && 'with the legacy indoor loss, all buildings are alike',
    ),
  }),
  commercialShare: number([0, 1], {
    label: 'Commercial share',
    description: 'Of indoor mobiles that are in commercial buildings of five floors. The rest are in homes of two.',
    default: 0.1,
    absent: unlessListed,
    unused: withNoOneIndoors,
  }),
  carShare: number([0, 1], {
    label: 'Car share',
    description: 'Of the mobiles outdoors that are in cars, and not on foot.',
    default: 0,
    absent: unlessListed,
    unused: ({ ms }) => ms.indoorShare === 1 && 'ms.indoorShare is 1, so no mobile is outdoors',
  }),
  speed: quantity('speed', LIMITS.speedKmh, {
    label: 'Speed',
    description:
      'Of every user of a system-level run. Without it, those in cars have ms.carSpeed and the others 3 km/h.',
  }),
  carSpeed: quantity('speed', LIMITS.speedKmh, {
    label: 'Car speed',
    description: 'Of the users in cars, in a system-level run.',
    default: '30 km/h',
    absent: (s) => unlessListed(s, 'ms.carShare'),
    unused: (s) =>
      s.isGiven('ms.speed')
        ? 'ms.speed is every user’s'
        : (s.ms.carShare === 0 || s.ms.indoorShare === 1) && 'no user is in a car',
  }),
};

type ParsedArray = Parsed<ReturnType<typeof arrayKeys>>;
type Family = { hasElevation: boolean; hasDipoles: boolean };

function positionsOf(end: ParsedArray): Offset[] {
  const [places, spacing] = [end.antennas / SLANTS_DEG[end.polarisation].length, end.spacingWavelengths];
  switch (end.array) {
    case 'linear':
      return linearPositions(places, spacing);
    case 'planar':
      return planarPositions(places, end.rows!, spacing, end.rowSpacingWavelengths!);
    case 'circular':
      return circularPositions(places, spacing);
    case 'listed':
      return listedPositions(end.positions!, spacing);
  }
}

/** An array of isotropic elements, which is what a mobile has. */
export function toArray(end: ParsedArray, { hasDipoles }: Family): Antenna {
  const isSlanted = end.polarisation !== 'vertical';
  return {
    pattern: { kind: 'isotropic' },
    gainDbi: 0,
    positions: positionsOf(end),
    ...(isSlanted && { slantsDeg: [...SLANTS_DEG[end.polarisation]] }),
    ...(isSlanted && hasDipoles && { dipole: true }),
    ...(end.tiltDeg ? { downtiltDeg: end.tiltDeg } : {}),
  };
}

function patternOf(bs: Parsed<typeof bsKeys>, { hasElevation }: Family, file?: OnePattern): Pattern {
  if (file) return toTable(file, hasElevation);
  if (bs.pattern === 'isotropic') return { kind: 'isotropic' };
  const { beamwidthDeg, floorDb, verticalBeamwidthDeg } = bs;
  return {
    kind: 'parabolic',
    beamwidthDeg: beamwidthDeg!,
    floorDb: floorDb!,
    ...(hasElevation && { verticalBeamwidthDeg }),
  };
}

function subarrayOf(bs: Parsed<typeof bsKeys>): Subarray | undefined {
  const { subarrayRows: rows = 1, subarrayColumns: columns = 1, electricalTiltDeg: downtiltDeg = 0 } = bs;
  if (rows * columns === 1) return undefined;
  const spacing = bs.subarraySpacingWavelengths!;
  return {
    rows,
    columns,
    rowSpacingWavelengths: spacing,
    columnSpacingWavelengths: bs.subarrayColumnSpacingWavelengths ?? spacing,
    downtiltDeg,
  };
}

export function toSectorArray(bs: Parsed<typeof bsKeys>, family: Family, file?: OnePattern): Antenna {
  const subarray = subarrayOf(bs);
  const movesPattern =
    bs.electricalTiltDeg !== undefined &&
    (subarray?.rows ?? 1) === 1 &&
    (file ? file.verticalDb : bs.pattern === 'sector');
  const patternTiltDeg = movesPattern ? bs.electricalTiltDeg! - (file ? ownTiltDeg(file) : 0) : 0;
  return {
    ...toArray(bs, family),
    pattern: patternOf(bs, family, file),
    gainDbi: bs.gainDbi,
    ...(subarray && { subarray }),
    ...(patternTiltDeg !== 0 && { patternTiltDeg }),
  };
}
