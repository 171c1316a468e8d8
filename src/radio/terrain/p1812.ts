// The basic transmission loss of Recommendation ITU-R P.1812-8, as it is printed. p1812-path.ts gives the units.
// assembly/terrain/p1812.ts is its fast twin, for the one case that a mobile network needs.
import { exp, ln, log10, pow10, power } from '../../math/portable-math.js';
import { deltaBullington } from './p1812-diffraction.js';
import { EARTH_KM, geometryOf, type P1812Path, type PathGeometry, type Zone } from './p1812-path.js';

const tanh = (value: number): number => 1 - 2 / (exp(Math.min(2 * value, 100)) + 1);

/** The Recommendation's approximation to the inverse of the normal law's upper tail (its attachment 2). */
function upperQuantile(probability: number): number {
  if (probability > 0.5) return -upperQuantile(1 - probability);
  const t = Math.sqrt(-2 * ln(Math.max(probability, 1e-6)));
  return t - (2.515516698 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
}

/** The total and the longest unbroken length in some zones. A point owns the path half-way to its neighbours. */
function lengthsIn({ distancesKm: x, zones }: P1812Path, wanted: Zone[]) {
  const last = x.length - 1;
  if (!zones) return wanted.includes('inland') ? { total: x[last], longest: x[last] } : { total: 0, longest: 0 };
  const lengths = { total: 0, longest: 0 };
  for (let i = 0, unbroken = 0; i <= last; i++) {
    const owned = wanted.includes(zones[i]) ? (x[Math.min(i + 1, last)] - x[Math.max(i - 1, 0)]) / 2 : 0;
    unbroken = owned && unbroken + owned;
    lengths.total += owned;
    lengths.longest = Math.max(lengths.longest, unbroken);
  }
  return lengths;
}

/** ω, τ and β₀, the share of the time in % with strong refraction near the ground (2) to (5). */
function climateOf(path: P1812Path, d: number) {
  const dtm = lengthsIn(path, ['coast', 'inland']).longest;
  const tau = 1 - exp(-0.000412 * power(lengthsIn(path, ['inland']).longest, 2.41));
  const mu1 = Math.min(1, power(pow10(-dtm / (16 - 6.6 * tau)) + pow10(-5 * (0.496 + 0.354 * tau)), 0.2));
  const latitude = Math.abs(path.latitudeDeg);
  const beta0 =
    latitude <= 70
      ? pow10(1.67 - 0.015 * latitude) * mu1 * power(mu1, -0.935 + 0.0176 * latitude)
      : 4.17 * mu1 * power(mu1, 0.3);
  return { seaShare: lengthsIn(path, ['sea']).total / d, tau, beta0 };
}

type Climate = ReturnType<typeof climateOf>;

/** (44) and (45). */
function troposcatterDb({ frequencyGhz: f, timePercent, seaLevelRefractivity }: P1812Path, { d, theta }: PathGeometry) {
  const byFrequency = 25 * log10(f) - 2.5 * log10(f / 2) * log10(f / 2);
  const byTime = 10.125 * power(log10(50 / timePercent), 0.7);
  return 190.1 + byFrequency + 20 * log10(d) + 0.573 * theta - 0.15 * seaLevelRefractivity - byTime;
}

/** The loss of getting into a duct and out of it (47) to (49). */
function couplingDb(path: P1812Path, { chord, thetaT, thetaR, dlt, dlr }: PathGeometry, { seaShare }: Climate): number {
  const { frequencyGhz: f, zones } = path;
  const [dct, dcr] = path.coastKm ?? [zones?.[0], zones?.at(-1)].map((zone) => (zone === 'sea' ? 0 : 500));
  function shielding(angle: number, horizonKm: number): number {
    const excess = angle - 0.1 * horizonKm;
    return excess > 0
      ? 20 * log10(1 + 0.361 * excess * Math.sqrt(f * horizonKm)) + 0.264 * excess * power(f, 1 / 3)
      : 0;
  }
  const overSea = (coastKm: number, horizonKm: number, antenna: number): number =>
    seaShare >= 0.75 && coastKm <= horizonKm && coastKm <= 5
      ? -3 * exp(-0.25 * coastKm * coastKm) * (1 + tanh(0.07 * (50 - antenna)))
      : 0;
  const longWaves = f < 0.5 ? 45.375 - 137 * f + 92.5 * f * f : 0;
  const ends =
    shielding(thetaT, dlt) + shielding(thetaR, dlr) + overSea(dct, dlt, chord.from) + overSea(dcr, dlr, chord.to);
  return 102.45 + 20 * log10(f) + 20 * log10(dlt + dlr) + longWaves + ends;
}

/** (46), and (50) to (56). */
function ductingDb(path: P1812Path, geometry: PathGeometry, climate: Climate): number {
  const { d, ae, thetaT, thetaR, dlt, dlr, hte, hre, hm } = geometry;
  const angle = (1000 * d) / ae + Math.min(thetaT, 0.1 * dlt) + Math.min(thetaR, 0.1 * dlr);
  const alpha = Math.max(-3.4, -0.6 - 3.5e-9 * power(d, 3.1) * climate.tau);
  const roots = Math.sqrt(hte) + Math.sqrt(hre);
  const mu2 = Math.min(1, power((500 * d * d) / (ae * roots * roots), alpha));
  const mu3 = hm > 10 ? exp(-4.6e-5 * (hm - 10) * (43 + 6 * Math.min(d - dlt - dlr, 40))) : 1;
  const beta = climate.beta0 * mu2 * mu3;
  const logBeta = log10(beta);
  const gamma =
    (1.076 / power(2.0058 - logBeta, 1.012)) *
    exp(-(9.51 - 4.8 * logBeta + 0.198 * logBeta * logBeta) * 1e-6 * power(d, 1.13));
  const rarity = path.timePercent / beta;
  const byTime = -12 + (1.2 + 0.0037 * d) * log10(rarity) + 12 * power(rarity, gamma);
  return couplingDb(path, geometry, climate) + 5e-5 * ae * power(path.frequencyGhz, 1 / 3) * angle + byTime;
}

/** (60) and (63). Each has the term that counts most taken out, since the other's power may not fit a double. */
const softGreater = (a: number, b: number): number => Math.max(a, b) + 2.5 * ln(1 + exp(-Math.abs(a - b) / 2.5));
const softLesser = (a: number, b: number): number => Math.min(a, b) - 5 * log10(1 + pow10(-0.2 * Math.abs(a - b)));

export interface P1812Loss {
  lossDb: number;
  /** Whether the straight line passes over the ground and its clutter, at the median of refraction. */
  isClear: boolean;
}

export function p1812(path: P1812Path): P1812Loss {
  const { frequencyGhz, timePercent: p, places } = path;
  const geometry = geometryOf(path);
  const { d, ae, chord, theta, dlt, dlr } = geometry;
  const climate = climateOf(path, d);
  const { seaShare, beta0 } = climate;

  // Free space, with focusing and multipath (8) to (11).
  const dropKm = (chord.from - chord.to) / 1000;
  const lbfs = 92.4 + 20 * log10(frequencyGhz) + 10 * log10(d * d + dropKm * dropKm);
  const lineOfSightDb = (percent: number): number => lbfs + 2.6 * (1 - exp(-0.1 * (dlt + dlr))) * log10(percent / 50);
  const lb0p = lineOfSightDb(p);

  // Diffraction (40) to (43).
  const { lossDb: ld50, isClear } = deltaBullington(path, geometry, ae, seaShare);
  const fi = p > beta0 ? upperQuantile(p / 100) / upperQuantile(beta0 / 100) : 1;
  const ldp = p === 50 ? ld50 : ld50 + fi * (deltaBullington(path, geometry, 3 * EARTH_KM, seaShare).lossDb - ld50);
  const lbd = lb0p + ldp;

  // All the mechanisms together (57) to (63).
  const fj = 0.5 * (1 - tanh(8 * (theta - 0.3)));
  const fk = 0.5 * (1 - tanh(0.075 * (d - 20)));
  const overLandDb = (1 - seaShare) * ldp;
  const lminb0p = p < beta0 ? lb0p + overLandDb : lbfs + ld50 + (lineOfSightDb(beta0) + overLandDb - lbfs - ld50) * fi;
  const lminbap = softGreater(ductingDb(path, geometry, climate), lb0p);
  const lbda = lminbap > lbd ? lbd : lminbap + (lbd - lminbap) * fk;
  const lbc = softLesser(troposcatterDb(path, geometry), lbda + (lminb0p - lbda) * fj);

  const byPlacesDb = places ? upperQuantile(places.percent / 100) * places.deviationDb : 0;
  return { lossDb: Math.max(lb0p, lbc - byPlacesDb), isClear }; // (69)
}
