// The blocks of the third stage: where the ports stand.
import { portCount, type Antenna, type Offset } from '../model/antenna.js';
import { cosDeg, sinDeg } from '../model/portable-math.js';
import { channelModelOf } from '../model/propagation.js';
import { ARRIVAL_HALF_WIDTH_DEG } from '../model/scm.js';
import type { Setup } from '../model/setup.js';
import { tableOf, type Blocks } from './blocks.js';
import { Fading, Ports, Rule, Taps } from './layout.js';
import { degreeFor, gaussLegendre } from './quadrature.js';

const FADING = { rays: Fading.Rays, kronecker: Fading.Kronecker, rayleigh: Fading.Rayleigh };

/** Reaches each position from an earlier one, by as few different steps as it can: one for a line, two for a panel. */
function steeringTree(positions: readonly Offset[]): { tree: number[]; steps: Offset[] } {
  const steps: Offset[] = [];
  const tree = positions.flatMap((position, index) => {
    if (index === 0) return [0, 0];
    for (let parent = index - 1; parent >= 0; parent--) {
      const known = steps.findIndex((step) =>
        step.every((part, axis) => Math.abs(positions[parent][axis] + part - position[axis]) < 1e-10),
      );
      if (known >= 0) return [parent, known];
    }
    return [0, steps.push(position) - 1];
  });
  return { tree, steps };
}

/** exp(jz sin b) has harmonics of b up to a little past z, and n nodes are exact up to the degree 2n − 1. */
function ruleBlock(
  blocks: Blocks,
  apertureWavelengths: number,
  halfWidthDeg: number,
  precision: 'single' | 'double',
): number {
  const peak = 2 * Math.PI * apertureWavelengths;
  const omega = (((peak + degreeFor(peak, precision)) / 2) * halfWidthDeg * Math.PI) / 180;
  const count = Math.ceil(degreeFor(omega, precision) / 2);
  const nodes = () =>
    gaussLegendre(count).flatMap(({ node, weight }) => [
      cosDeg(node * halfWidthDeg),
      sinDeg(node * halfWidthDeg),
      weight,
    ]);
  return blocks.block({
    [Rule.Count]: count,
    [Rule.Nodes]: blocks.keyed(`rule ${count} ${halfWidthDeg}`, () => tableOf(nodes())),
  });
}

function portsBlock(blocks: Blocks, antenna: Antenna, { fading }: Setup, halfWidthDeg: number): number {
  const { positions } = antenna;
  const { tree, steps } = steeringTree(fading === 'rays' ? positions : []);
  const spacing = fading === 'kronecker' ? (positions[1]?.[1] ?? 0) : 0;
  const aperture = Math.abs(spacing) * (positions.length - 1);
  return blocks.block({
    [Ports.Count]: portCount(antenna),
    [Ports.Positions]: positions.length,
    [Ports.Tree]: blocks.table(tree),
    [Ports.Steps]: blocks.table(steps.flat()),
    [Ports.StepCount]: steps.length,
    [Ports.Spacing]: spacing,
    [Ports.SingleRule]: fading === 'kronecker' && ruleBlock(blocks, aperture, halfWidthDeg, 'single'),
    [Ports.DoubleRule]: fading === 'kronecker' && ruleBlock(blocks, aperture, halfWidthDeg, 'double'),
  });
}

export function tapsBlock(
  blocks: Blocks,
  setup: Setup,
  antennas: number,
  needs: { everySector: boolean; longTerm: boolean },
): number {
  const { propagation } = setup;
  return blocks.block({
    [Taps.Antennas]: antennas,
    [Taps.Fading]: FADING[setup.fading],
    [Taps.Bs]: portsBlock(blocks, setup.bs, setup, channelModelOf(propagation).departureHalfWidthDeg(propagation)),
    [Taps.Ms]: portsBlock(blocks, setup.ms, setup, ARRIVAL_HALF_WIDTH_DEG),
    [Taps.EverySector]: needs.everySector,
    [Taps.LongTerm]: needs.longTerm,
  });
}
