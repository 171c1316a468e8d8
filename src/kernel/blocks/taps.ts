// The block of the third stage: the kind of fading, and where the ports stand.
import { portCount, type Antenna, type Offset } from '../../model/antenna.js';
import { cosDeg, sinDeg } from '../../model/portable-math.js';
import { channelModelOf } from '../../model/propagation.js';
import { ARRIVAL_HALF_WIDTH_DEG } from '../../model/scm.js';
import type { Setup } from '../../model/setup.js';
import { block, choice, flag, int, list, optional, real, reals, type FieldsOf } from '../bridge/declare.js';
import { AntennasBlock } from './antennas.js';
import { degreeFor, gaussLegendre } from './quadrature.js';

/** In wavelengths, in the array's own frame. */
export const OffsetBlock = block('OffsetBlock', reals('along', 'left', 'up'));

export const offsetFields = ([along, left, up]: Offset) => ({ along, left, up });

const PortsBlock = block('PortsBlock', {
  count: int,
  /** For a sum of rays, each position is an earlier one, its parent, plus one of a few steps. */
  parents: list(int),
  stepsFromParents: list(int),
  steps: list(OffsetBlock),
  /** For the Kronecker model: the cosine, sine and weight of each node of a quadrature over a path's spread. */
  correlation: optional(
    block('CorrelationBlock', { spacingWavelengths: real, singleNodes: list(real), doubleNodes: list(real) }),
  ),
});

export const TapsBlock = block('TapsBlock', {
  antennas: AntennasBlock,
  fading: choice('Fading', ['rays', 'kronecker', 'rayleigh']),
  bs: PortsBlock,
  ms: PortsBlock,
  /** Whether the taps of other sectors than the server are needed, and whether the long-term covariance is. */
  needsEverySector: flag,
  needsLongTerm: flag,
});

type TapsFields = FieldsOf<typeof TapsBlock>;

/** Reaches each position from an earlier one, by as few different steps as it can: one for a line, two for a panel. */
function steeringTree(positions: readonly Offset[]) {
  const steps: Offset[] = [];
  const branches = positions.map((position, index) => {
    if (index === 0) return [0, 0];
    for (let parent = index - 1; parent >= 0; parent--) {
      const known = steps.findIndex((step) =>
        step.every((part, axis) => Math.abs(positions[parent][axis] + part - position[axis]) < 1e-10),
      );
      if (known >= 0) return [parent, known];
    }
    return [0, steps.push(position) - 1];
  });
  return {
    parents: branches.map(([parent]) => parent),
    stepsFromParents: branches.map(([, step]) => step),
    steps: steps.map(offsetFields),
  };
}

/** exp(jz sin b) has harmonics of b up to a little past z, and n nodes are exact up to the degree 2n − 1. */
function quadratureNodes(apertureWavelengths: number, halfWidthDeg: number, precision: 'single' | 'double'): number[] {
  const peak = 2 * Math.PI * apertureWavelengths;
  const omega = (((peak + degreeFor(peak, precision)) / 2) * halfWidthDeg * Math.PI) / 180;
  return gaussLegendre(Math.ceil(degreeFor(omega, precision) / 2)).flatMap(({ node, weight }) => [
    cosDeg(node * halfWidthDeg),
    sinDeg(node * halfWidthDeg),
    weight,
  ]);
}

function portsFields(antenna: Antenna, { fading }: Setup, halfWidthDeg: number): FieldsOf<typeof PortsBlock> {
  const { positions } = antenna;
  const spacingWavelengths = positions[1]?.[1] ?? 0;
  const nodes = (precision: 'single' | 'double') =>
    quadratureNodes(Math.abs(spacingWavelengths) * (positions.length - 1), halfWidthDeg, precision);
  return {
    count: portCount(antenna),
    ...steeringTree(fading === 'rays' ? positions : []),
    correlation:
      fading === 'kronecker'
        ? { spacingWavelengths, singleNodes: nodes('single'), doubleNodes: nodes('double') }
        : undefined,
  };
}

export function tapsFields(setup: Setup): Pick<TapsFields, 'fading' | 'bs' | 'ms'> {
  const { propagation } = setup;
  return {
    fading: setup.fading,
    bs: portsFields(setup.bs, setup, channelModelOf(propagation).departureHalfWidthDeg(propagation)),
    ms: portsFields(setup.ms, setup, ARRIVAL_HALF_WIDTH_DEG),
  };
}
