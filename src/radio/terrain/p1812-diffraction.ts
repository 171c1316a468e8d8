// The delta-Bullington loss of P.1812, section 4.3. p1812-path.ts gives the units.
import { atan2Deg, cosDeg, exp, log10, power } from '../../math/portable-math.js';
import {
  bulgeMetres,
  edgeParameter,
  greatestInner,
  wavelengthMetres,
  type Chord,
  type P1812Path,
  type PathGeometry,
} from './p1812-path.js';

/** J(ν) of one knife edge (12). */
const knifeEdgeDb = (nu: number): number =>
  nu > -0.78 ? 6.9 + 20 * log10(Math.sqrt((nu - 0.1) * (nu - 0.1) + 1) + nu - 0.1) : 0;

/** (13) to (21). */
function bullington(path: P1812Path, heightAt: (point: number) => number, chord: Chord, earthKm: number) {
  const { distancesKm: x } = path;
  const { d, from, to } = chord;
  const wavelength = wavelengthMetres(path.frequencyGhz);
  const raised = (i: number): number => heightAt(i) + bulgeMetres(d, x[i], earthKm);
  const stim = greatestInner(x.length, (i) => (raised(i) - from) / x[i]).value;
  const isClear = stim < (to - from) / d;
  let nu: number;
  if (isClear) nu = greatestInner(x.length, (i) => edgeParameter(chord, raised(i), x[i], wavelength)).value;
  else {
    const srim = greatestInner(x.length, (i) => (raised(i) - to) / (d - x[i])).value;
    const edgeKm = (to - from + srim * d) / (stim + srim);
    // At exact grazing the two horizon rays coincide, and the limit of ν is 0.
    nu = edgeKm > 0 && edgeKm < d ? edgeParameter(chord, from + stim * edgeKm, edgeKm, wavelength) : 0;
  }
  const edgeDb = knifeEdgeDb(nu);
  return { isClear, lossDb: edgeDb + (1 - exp(-edgeDb / 6)) * (10 + 0.02 * d) };
}

const LAND = { permittivity: 22, conductivity: 0.003 };
const SEA = { permittivity: 80, conductivity: 5 };

/** The first term of the loss over a sphere of one kind of ground (29) to (36). */
function firstTermOver({ permittivity, conductivity }: typeof LAND, path: P1812Path, chord: Chord, a: number): number {
  const f = path.frequencyGhz;
  const losses = ((18 * conductivity) / f) * ((18 * conductivity) / f);
  const horizontal = 0.036 * power(a * f, -1 / 3) * power((permittivity - 1) * (permittivity - 1) + losses, -1 / 4);
  const k =
    path.polarisation === 'vertical' ? horizontal * Math.sqrt(permittivity * permittivity + losses) : horizontal;
  const k2 = k * k;
  const beta = (1 + 1.6 * k2 + 0.67 * k2 * k2) / (1 + 4.5 * k2 + 1.53 * k2 * k2);
  const x = 21.88 * beta * power(f / (a * a), 1 / 3) * chord.d;
  const distanceTerm = x >= 1.6 ? 11 + 10 * log10(x) - 17.6 * x : -20 * log10(x) - 5.6488 * power(x, 1.425);
  function heightGain(metres: number): number {
    const b = 0.9575 * beta * beta * power((f * f) / a, 1 / 3) * metres;
    const gain = b > 2 ? 17.6 * Math.sqrt(b - 1.1) - 5 * log10(b - 1.1) - 8 : 20 * log10(b + 0.1 * b * b * b);
    return Math.max(gain, 2 + 20 * log10(k));
  }
  return -distanceTerm - heightGain(chord.from) - heightGain(chord.to);
}

/** (22) to (28). */
function sphericalDb(path: P1812Path, chord: Chord, a: number, seaShare: number): number {
  const { d, from: h1, to: h2 } = chord;
  const firstTerm = (radius: number): number =>
    (seaShare && seaShare * firstTermOver(SEA, path, chord, radius)) +
    (1 - seaShare) * firstTermOver(LAND, path, chord, radius);
  if (d >= Math.sqrt(2 * a) * (Math.sqrt(0.001 * h1) + Math.sqrt(0.001 * h2))) return firstTerm(a);
  const c = (h1 - h2) / (h1 + h2);
  const m = (250 * d * d) / (a * (h1 + h2));
  const cosine = 1.5 * c * Math.sqrt((3 * m) / ((m + 1) * (m + 1) * (m + 1)));
  const b = 2 * Math.sqrt((m + 1) / (3 * m)) * cosDeg(60 + atan2Deg(Math.sqrt(1 - cosine * cosine), cosine) / 3);
  const x1 = (d * (1 + b)) / 2;
  const x2 = d - x1;
  const clearance = ((h1 - (500 * x1 * x1) / a) * x2 + (h2 - (500 * x2 * x2) / a) * x1) / d;
  const required = 17.456 * Math.sqrt((x1 * x2 * wavelengthMetres(path.frequencyGhz)) / d);
  if (clearance > required) return 0;
  const grazing = d / (Math.sqrt(h1) + Math.sqrt(h2));
  return (1 - clearance / required) * Math.max(0, firstTerm(500 * grazing * grazing));
}

/** (37) to (39), and whether the straight line passes over the ground and its clutter. */
export function deltaBullington(
  path: P1812Path,
  { chord, overSmooth }: PathGeometry,
  earthKm: number,
  seaShare: number,
) {
  const actual = bullington(path, (i) => path.groundMetres[i] + path.clutterMetres[i], chord, earthKm);
  const smoothDb = bullington(path, () => 0, overSmooth, earthKm).lossDb;
  const deltaDb = Math.max(0, sphericalDb(path, overSmooth, earthKm, seaShare) - smoothDb);
  return { isClear: actual.isClear, lossDb: actual.lossDb + deltaDb };
}
