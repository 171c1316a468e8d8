// Which sectors interfere, and with what.
import { matrixOf, multiply } from '../../math/complex-matrix.js';
import { atan2Deg } from '../../math/portable-math.js';
import { beamDropMetres, PLAIN_INTERFERERS, type Beamforming } from '../model/delivery.js';
import { SectorDraw } from '../model/draws.js';
import { antennaOf } from '../model/sectors.js';
import type { Setup } from '../model/setup.js';
import { times } from './algebra.js';
import { responseOf } from './antenna.js';
import { range, sum } from './link.js';
import type { SectorChannel } from './taps.js';

type Transmitter = Pick<SectorChannel, 'sector' | 'random' | 'taps'>;

/** A sector that sends one beam: its taps times the beam's weights, each of which has magnitude 1. */
function throughBeam<Sender extends Transmitter>(setup: Setup, beamforming: Beamforming, sector: Sender): Sender {
  const [{ random, taps }, { halfWidthDeg, reachMetres }] = [sector, beamforming];
  const site = setup.network.sites.find(({ sectors }) => sectors.includes(sector.sector))!;
  const [bs, heightMetres] = [antennaOf(setup, sector.sector), beamDropMetres(beamforming, site)];
  const azimuthDeg = halfWidthDeg * (2 * random.uniform(SectorDraw.Beam) - 1);
  const zenithDeg = atan2Deg(reachMetres * Math.sqrt(random.uniform(SectorDraw.Beam + 1)), -heightMetres);
  const { phasors, fields } = responseOf(bs, azimuthDeg, zenithDeg, true);
  const beam = matrixOf(phasors.length * fields.length, 1, (port) => {
    const [re, im] = phasors[Math.floor(port / fields.length)];
    return times([re, -im], port % fields.length ? random.phasor(SectorDraw.Beam + 2) : [1, 0]);
  });
  return { ...sector, taps: taps.map((tap) => multiply(tap, beam)) };
}

export function interferersOf<Sender extends Transmitter>(setup: Setup, sectors: Sender[], serving: Sender): Sender[] {
  if (!setup.interference) return [];
  const { load, beamforming } = setup.interferers ?? PLAIN_INTERFERERS;
  return sectors
    .filter((other) => other !== serving && (other.sector.band ?? 0) === (serving.sector.band ?? 0))
    .filter(({ random }) => random.uniform(SectorDraw.Activity) < load)
    .map((sector) => (beamforming ? throughBeam(setup, beamforming, sector) : sector));
}

/** Where sectors' mean powers differ by rounding alone, the first counts as the stronger. */
const EQUAL_POWERS = 1 + 1e-12;

export const strongestOf = (sectors: SectorChannel[]): SectorChannel =>
  sectors.reduce((best, sector) => (sector.level > best.level * EQUAL_POWERS ? sector : best));

/** The `count` strongest interferers, and the mean power of the others, which count as white noise. */
export function splitStrongest(
  interferers: SectorChannel[],
  count = Infinity,
): { kept: SectorChannel[]; whitePower: number } {
  if (count >= interferers.length) return { kept: interferers, whitePower: 0 };
  const others = [...interferers];
  const kept = range(count).flatMap(() => others.splice(others.indexOf(strongestOf(others)), 1));
  return { kept, whitePower: sum(others.map(({ level }) => level)) };
}
