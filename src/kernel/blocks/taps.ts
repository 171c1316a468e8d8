// The block of the third stage: the kind of fading, and where the ports stand.
import { cosDeg, sinDeg } from '../../math/portable-math.js';
import { portCount } from '../../radio/model/antenna.js';
import { channelModelOf } from '../../radio/model/propagation.js';
import { ARRIVAL_HALF_WIDTH_DEG } from '../../radio/model/scm.js';
import type { Setup } from '../../radio/model/setup.js';
import { block, choice, flag, int, list, optional, real, type FieldsOf } from '../bridge/declare.js';
import { AntennasBlock } from './antennas.js';
import { degreeFor, gaussLegendre } from './quadrature.js';
import { SteeringBlock, steeringFields } from './steering.js';

const PortsBlock = block('PortsBlock', {
  count: int,
  /** For a sum of rays. */
  steering: optional(SteeringBlock),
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
  /** Whether all sites' taps are kept at once, for several spectra to read. */
  keepsEverySite: flag,
});

type TapsFields = FieldsOf<typeof TapsBlock>;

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

function portsFields(setup: Setup, end: 'bs' | 'ms', halfWidthDeg: number): FieldsOf<typeof PortsBlock> {
  const { fading, [end]: antenna } = setup;
  const { positions } = antenna;
  const spacingWavelengths = positions[1]?.[1] ?? 0;
  const nodes = (precision: 'single' | 'double') =>
    quadratureNodes(Math.abs(spacingWavelengths) * (positions.length - 1), halfWidthDeg, precision);
  return {
    count: portCount(antenna),
    steering: fading === 'rays' ? steeringFields(antenna, end) : undefined,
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
    bs: portsFields(setup, 'bs', channelModelOf(propagation).departureHalfWidthDeg(propagation)),
    ms: portsFields(setup, 'ms', ARRIVAL_HALF_WIDTH_DEG),
  };
}
