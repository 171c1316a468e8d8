// From the `bs` and `ms` sections to the arrays that engines read.
import { circularPositions, listedPositions, planarPositions } from '../geometry/arrays.js';
import { fromClockwise } from '../geometry/earth.js';
import { linearPositions, type Antenna, type Offset, type Pattern, type Subarray } from '../model/antenna.js';
import { SLANTS_DEG, type End } from './array-keys.js';
import { isTr38901 } from './defaults.js';
import { patternFileOf } from './embedded.js';
import { numberAt } from './keys.js';
import type { ResolvedScenario } from './schema.js';

function sectorPattern(scenario: ResolvedScenario): Pattern {
  const [file, hasElevation] = [patternFileOf(scenario), isTr38901(scenario.environment)];
  if (file) {
    const gainsDb = (lossesDb: number[]): number[] => fromClockwise(lossesDb).map((lossDb) => 0 - lossDb);
    return {
      kind: 'table',
      gainsDb: gainsDb(file.horizontalDb),
      ...(hasElevation && file.verticalDb && { elevationGainsDb: gainsDb(file.verticalDb) }),
    };
  }
  if (scenario.bs.pattern === 'isotropic') return { kind: 'isotropic' };
  return {
    kind: 'parabolic',
    beamwidthDeg: numberAt(scenario, 'bs.beamwidth'),
    floorDb: numberAt(scenario, 'bs.floor'),
    ...(hasElevation && { verticalBeamwidthDeg: numberAt(scenario, 'bs.verticalBeamwidth') }),
  };
}

function positionsOf(scenario: ResolvedScenario, end: End): Offset[] {
  const { array, antennas, polarisation, rows, positions } = scenario[end];
  const [count, spacing] = [antennas / SLANTS_DEG[polarisation].length, numberAt(scenario, `${end}.spacing`)];
  switch (array) {
    case 'linear':
      return linearPositions(count, spacing);
    case 'planar':
      return planarPositions(count, rows!, spacing, numberAt(scenario, `${end}.rowSpacing`));
    case 'circular':
      return circularPositions(count, spacing);
    case 'listed':
      return listedPositions(positions!, spacing);
  }
}

function subarrayOf(scenario: ResolvedScenario): Subarray | undefined {
  const { subarrayRows: rows = 1, subarrayColumns: columns = 1 } = scenario.bs;
  if (rows * columns === 1) return undefined;
  const spacing = numberAt(scenario, 'bs.subarraySpacing');
  const downtiltDeg = rows > 1 ? numberAt(scenario, 'bs.electricalTilt') : 0;
  return { rows, columns, rowSpacingWavelengths: spacing, columnSpacingWavelengths: spacing, downtiltDeg };
}

export function toAntenna(scenario: ResolvedScenario, end: End): Antenna {
  const { polarisation } = scenario[end];
  const [isSlanted, downtiltDeg] = [polarisation !== 'vertical', numberAt(scenario, `${end}.tilt`)];
  const subarray = end === 'bs' && subarrayOf(scenario);
  return {
    pattern: end === 'bs' ? sectorPattern(scenario) : { kind: 'isotropic' },
    gainDbi: end === 'bs' ? numberAt(scenario, 'bs.gain') : 0,
    positions: positionsOf(scenario, end),
    ...(isSlanted && { slantsDeg: [...SLANTS_DEG[polarisation]] }),
    ...(isSlanted && !isTr38901(scenario.environment) && { dipole: true }),
    ...(downtiltDeg ? { downtiltDeg } : {}),
    ...(subarray && { subarray }),
  };
}
