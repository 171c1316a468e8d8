// P.1812's loss at half of the time and of the places, inland and with vertical polarisation, over a profile of equal
// steps. Distances are in km, heights in m and angles in mrad. src/radio/terrain has the equations as they are printed.
import {
  addRows,
  clearRow,
  findObstacles,
  fitAtMast,
  fitAtMobile,
  fitLine,
  fromMast,
  fromMobile,
  greatestOf,
  inFresnelZone,
  mastHorizon,
  mobileHorizon,
  nearestEdge,
  subtractChord,
} from './obstacles';
import { aboveRow, clutterRow, entry, groundRow, otherRow } from './rows';

/** Of the last path: whether the straight line passes over the ground and its clutter. */
export let isClear = false;

/** What all paths share. */
let frequency: f64 = 0;
let wavelength: f64 = 0;
let cubeRootOfFrequency: f64 = 0;
let earth: f64 = 0;
let latitude: f64 = 0;
/** The terms of each loss that do not depend on the path. */
let freeSpaceBaseDb: f64 = 0;
let scatterBaseDb: f64 = 0;
let ductBaseDb: f64 = 0;
/** K of (29) for land, times the cube root of the Earth's radius. */
let admittance: f64 = 0;


@inline function log10(value: f64): f64 {
  return Math.log(value) * Math.LOG10E;
}


@inline function pow10(exponent: f64): f64 {
  return Math.exp(exponent * Math.LN10);
}

export function setConditions(frequencyGhz: f64, latitudeDeg: f64, lapse: f64, seaLevelRefractivity: f64): void {
  const f = frequencyGhz,
    losses = ((18 * 0.003) / f) * ((18 * 0.003) / f);
  frequency = f;
  wavelength = 0.2998 / f;
  cubeRootOfFrequency = Math.cbrt(f);
  earth = (6371 * 157) / (157 - lapse);
  latitude = abs(latitudeDeg);
  freeSpaceBaseDb = 92.4 + 20 * log10(f);
  scatterBaseDb = 190.1 + 25 * log10(f) - 2.5 * log10(f / 2) * log10(f / 2) - 0.15 * seaLevelRefractivity;
  ductBaseDb = 102.45 + 20 * log10(f) + (f < 0.5 ? 45.375 - 137 * f + 92.5 * f * f : 0);
  admittance = (0.036 * sqrt(22 * 22 + losses)) / (cubeRootOfFrequency * sqrt(sqrt(21 * 21 + losses)));
}

/**
 * (13) to (21), after `findObstacles`. With slopes a and b of the two horizon rays over the chord, they cross at
 * x = b d / (a + b) and a x above it. So ν is √(0.002 d a b / λ), which needs no care at grazing.
 */
function bullingtonDb(d: f64, steps: f64): f64 {
  const scale = steps * sqrt(0.002 / (wavelength * d));
  const nu = scale * (fromMast < 0 ? inFresnelZone : sqrt(fromMast * fromMobile));
  if (nu <= -0.78) return 0;
  const edgeDb = 6.9 + 20 * log10(sqrt((nu - 0.1) * (nu - 0.1) + 1) + nu - 0.1);
  return edgeDb + (1 - Math.exp(-edgeDb / 6)) * (10 + 0.02 * d);
}


@inline function heightGainDb(b: f64, leastDb: f64): f64 {
  return max(b > 2 ? 17.6 * sqrt(b - 1.1) - 5 * log10(b - 1.1) - 8 : 20 * log10(b + 0.1 * b * b * b), leastDb);
}

/** (29) to (36). */
function firstTermDb(radius: f64, d: f64, h1: f64, h2: f64): f64 {
  const perRoot = 1 / Math.cbrt(radius),
    k = admittance * perRoot,
    k2 = k * k;
  const beta = (1 + 1.6 * k2 + 0.67 * k2 * k2) / (1 + 4.5 * k2 + 1.53 * k2 * k2);
  const x = 21.88 * beta * cubeRootOfFrequency * perRoot * perRoot * d,
    logX = log10(x);
  const distanceDb = x >= 1.6 ? 11 + 10 * logX - 17.6 * x : -20 * logX - 5.6488 * pow10(1.425 * logX);
  const perMetre = 0.9575 * beta * beta * cubeRootOfFrequency * cubeRootOfFrequency * perRoot,
    leastDb = 2 + 20 * log10(k);
  return -distanceDb - heightGainDb(perMetre * h1, leastDb) - heightGainDb(perMetre * h2, leastDb);
}

/** (22) to (28). */
function sphericalDb(d: f64, h1: f64, h2: f64): f64 {
  const roots = sqrt(h1) + sqrt(h2);
  if (d >= sqrt(0.002 * earth) * roots) return firstTermDb(earth, d, h1, h2);
  const m = (250 * d * d) / (earth * (h1 + h2));
  const cosine = ((1.5 * (h1 - h2)) / (h1 + h2)) * sqrt((3 * m) / ((m + 1) * (m + 1) * (m + 1)));
  const x1 = d * (0.5 + sqrt((m + 1) / (3 * m)) * Math.cos((Math.PI + Math.acos(cosine)) / 3)),
    x2 = d - x1;
  const clearance = ((h1 - (500 * x1 * x1) / earth) * x2 + (h2 - (500 * x2 * x2) / earth) * x1) / d,
    required = 17.456 * sqrt((x1 * x2 * wavelength) / d);
  if (clearance > required) return 0;
  return (1 - clearance / required) * max(0, firstTermDb((500 * d * d) / (roots * roots), d, h1, h2));
}

/** What the sphere adds to the Bullington loss (37) to (39), with the smooth Earth of (87) to (89). After `fitLine`. */
function deltaDb(d: f64, steps: i32, hts: f64, hrs: f64, curvature: f64): f64 {
  subtractChord(otherRow, groundRow, steps, hts, hrs, 0);
  const obstacle = greatestOf(otherRow, 1, steps - 1);
  if (obstacle > 0) findObstacles(otherRow, steps);
  const lowering = obstacle > 0 ? obstacle / (fromMast + fromMobile) : 0;
  const h1 = hts - min(fitAtMast - lowering * fromMast, entry(groundRow, 0)),
    h2 = hrs - min(fitAtMobile - lowering * fromMobile, entry(groundRow, steps));
  const sphereDb = sphericalDb(d, h1, h2);
  if (sphereDb <= 0) return 0;
  clearRow(otherRow, steps);
  subtractChord(otherRow, otherRow, steps, h1, h2, curvature);
  findObstacles(otherRow, steps);
  return max(0, sphereDb - bullingtonDb(d, steps));
}

/** (48). */
function shieldingDb(angle: f64, horizon: f64): f64 {
  const excess = angle - 0.1 * horizon;
  return excess > 0
    ? 20 * log10(1 + 0.361 * excess * sqrt(frequency * horizon)) + 0.264 * excess * cubeRootOfFrequency
    : 0;
}

/** The term of (50) to (56) for the share of the time. It is positive, since β is under 50 %. After `fitLine`. */
function ductTimeDb(d: f64, steps: i32, hts: f64, hrs: f64, it: i32, ir: i32): f64 {
  const underMast = min(fitAtMast, entry(groundRow, 0)),
    underMobile = min(fitAtMobile, entry(groundRow, steps));
  subtractChord(otherRow, groundRow, steps, underMast, underMobile, 0);
  const roughness = greatestOf(otherRow, min(it, ir), max(it, ir)),
    logD = log10(d);
  const tau = 1 - Math.exp(-0.000412 * pow10(2.41 * logD));
  const logMu1 = min(0, 0.2 * log10(pow10(-d / (16 - 6.6 * tau)) + pow10(-5 * (0.496 + 0.354 * tau))));
  const logBeta0 =
    latitude <= 70 ? 1.67 - 0.015 * latitude + (0.065 + 0.0176 * latitude) * logMu1 : log10(4.17) + 1.3 * logMu1;
  const alpha = max(-3.4, -0.6 - 3.5e-9 * pow10(3.1 * logD) * tau),
    roots = sqrt(hts - underMast) + sqrt(hrs - underMobile);
  const logMu2 = min(0, alpha * log10((500 * d * d) / (earth * roots * roots))),
    logMu3 = -4.6e-5 * Math.LOG10E * max(roughness - 10, 0) * (43 + 6 * min((d * (ir - it)) / steps, 40));
  const logBeta = logBeta0 + logMu2 + logMu3,
    logRarity = log10(50) - logBeta;
  const decay = (9.51 - 4.8 * logBeta + 0.198 * logBeta * logBeta) * 1e-6 * pow10(1.13 * logD);
  const gamma = 1.076 * Math.exp(-1.012 * Math.log(2.0058 - logBeta) - decay);
  return -12 + (1.2 + 0.0037 * d) * logRarity + 12 * pow10(gamma * logRarity);
}

/** (1 − tanh(value)) / 2. */
@inline function fading(value: f64): f64 {
  return 1 / (1 + Math.exp(2 * value));
}

/** Of the profile in the rows, which is `d` long. The antennas' heights are above their ground. */
export function medianLossDb(d: f64, steps: i32, mastMetres: f64, mobileMetres: f64): f64 {
  const step = d / steps,
    curvature = (500 * step * step) / earth;
  const hts = entry(groundRow, 0) + mastMetres,
    hrs = entry(groundRow, steps) + mobileMetres;
  const lbfs = freeSpaceBaseDb + 10 * log10(d * d + 1e-6 * (hts - hrs) * (hts - hrs));

  fitLine(groundRow, steps);
  subtractChord(aboveRow, groundRow, steps, hts, hrs, curvature);
  addRows(otherRow, aboveRow, clutterRow, steps);
  findObstacles(otherRow, steps);
  isClear = fromMast < 0;
  const surfaceDb = bullingtonDb(d, steps),
    lbd = lbfs + surfaceDb + deltaDb(d, steps, hts, hrs, curvature);

  // The horizons of the bare ground (73) to (82). A horizon's tangent is that of the other antenna, plus its slope over the chord.
  findObstacles(aboveRow, steps);
  const isHidden = fromMast > 0,
    rise = (hrs - hts) / (1000 * d),
    dip = d / (2 * earth);
  const thetaT = 1000 * Math.atan(max(fromMast, 0) / (1000 * step) + rise - dip),
    thetaR = 1000 * Math.atan(max(fromMobile, 0) / (1000 * step) - rise - dip),
    theta = 2000 * dip + thetaT + thetaR;
  const it = isHidden ? mastHorizon(aboveRow, steps) : nearestEdge(aboveRow, steps),
    ir = isHidden ? mobileHorizon(aboveRow, steps) : it;
  const dlt = it * step,
    dlr = d - ir * step;

  // Ducts matter only where their loss is under that of diffraction, which most paths rule out without the term of time.
  const angle = 2000 * dip + min(thetaT, 0.1 * dlt) + min(thetaR, 0.1 * dlr),
    endsDb = shieldingDb(thetaT, dlt) + shieldingDb(thetaR, dlr);
  const leastDuctDb = ductBaseDb + 20 * log10(dlt + dlr) + endsDb + 5e-5 * earth * cubeRootOfFrequency * angle;
  let lbam = lbd;
  if (leastDuctDb < lbd) {
    const lba = leastDuctDb + ductTimeDb(d, steps, hts, hrs, it, ir),
      lminbap = max(lba, lbfs) + 2.5 * Math.log(1 + Math.exp(-abs(lba - lbfs) / 2.5));
    lbam -= max(lbd - lminbap, 0) * (1 - fading(0.075 * (d - 20))) * (1 - fading(8 * (theta - 0.3))); // (61), (62)
  }

  const lbs = scatterBaseDb + 20 * log10(d) + 0.573 * theta;
  return max(lbfs, min(lbs, lbam) - 5 * log10(1 + pow10(-0.2 * abs(lbs - lbam)))); // (63), (69)
}
