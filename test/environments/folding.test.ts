// Every environment of the registry: what the kernel is given must equal the printed formulas that the reference evaluates.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ENVIRONMENT_NAMES, ENVIRONMENTS, environmentNamed } from '../../src/radio/environments/registry.js';
import { InputError } from '../../src/errors.js';
import { foldScm, foldTr38901 } from '../../src/kernel/folding.js';
import { CHANNEL_MODELS } from '../../src/radio/model/propagation.js';
import { createReferenceEngine } from '../../src/radio/reference/engine.js';
import { scmPathLoss } from '../../src/radio/reference/scm.js';
import { contextOf, modelsOf } from '../../src/scenario/defaults.js';
import { findKey, withKey } from '../../src/scenario/keys.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { DIMENSIONS } from '../../src/scenario/units.js';
import { batchOf, capacityGap, runOn, setupOf, worstGap } from '../support/engine.js';

const { exp, hypot, log10, max } = Math;
const close = (values) => values.map((value) => expect.closeTo(value, 8));

/** Even in the logarithm, so that short links and low carriers are tried as often as the others. */
const between = (least, most) => fc.nat(1000).map((step) => Math.min(most, least * (most / least) ** (step / 1000)));

/** Scenarios over an environment's whole range of carriers and heights, and over the choices of its own keys. */
function scenariosOf(environment, model) {
  const base = { environment, channel: { model } };
  const { keys, ranges } = contextOf(base).profile;
  const quantities = ['radio.carrier', 'bs.height', 'ms.height']
    .filter((key) => ranges[key])
    .map((key) => between(...ranges[key]).map((value) => [key, `${value} ${DIMENSIONS[findKey(key).dimension].unit}`]));
  const choices = keys
    .map(findKey)
    .filter(({ key, kind, absent }) => ['choice', 'flag'].includes(kind) && !absent(contextOf(base), key))
    .map(({ key, choices = [true, false] }) => fc.constantFrom(...choices).map((value) => [key, value]));
  const shares = keys
    .filter((key) => key === 'channel.vegetation')
    .map(findKey)
    .map(({ key, bounds }) => fc.constantFrom(...bounds).map((value) => [key, value]));
  return fc
    .tuple(...quantities, ...choices, ...shares)
    .map((settings) => settings.reduce((tree, own) => withKey(tree, ...own), base))
    .filter(isAccepted);
}

/** Keys that are each within their range may still be refused together, such as a site above a factory's ceiling. */
function isAccepted(scenario) {
  try {
    return Boolean(resolveScenario(scenario));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The forms that src/radio/model/tr38901-folded.ts describes. */
function foldedValues(model, { d2D, d2DOut, d3D, hBS, hUT }, raisedMetres) {
  const { loss, zenith } = foldTr38901(model);
  const { los, nlos, breakpoint, probability, tallUsers } = loss;
  const hE = raisedMetres ?? breakpoint.environmentMetres;
  const dBP = breakpoint.perSquareMetre * (hBS - hE) * (hUT - hE);
  const upTo = d2D <= dBP ? d3D : breakpoint.slant ? hypot(dBP, hBS - hUT) : dBP;
  const losDb = los.interceptDb + los.slopeDb * log10(upTo) + los.perMetreDb * upTo + 40 * log10(d3D / upTo);
  const tall = (d) =>
    tallUsers && hUT > 13 && d > 18 ? ((hUT - 13) / 10) ** 1.5 * 1.25 * (d / 100) ** 3 * exp(-d / 150) : 0;
  const near = probability.near / d2DOut;
  const beyond = (near + exp(-(d2DOut - probability.start) / probability.decay) * (1 - near)) * (1 + tall(d2DOut));
  const { far, clutter = [] } = probability;
  const unblocked = far && d2DOut > far.start ? far.scale * exp(-(d2DOut - far.start) / far.decay) : beyond;
  const blocking = clutter.reduce(
    (sum, kind) => sum + (kind.perMetre * max(kind.heightMetres - hUT, 0)) / (hBS - hUT),
    0,
  );
  const line = ({ interceptDb, slopeDb }) => interceptDb + slopeDb * log10(d3D);
  const heightDb = nlos.perHeightDb * (hUT - 1.5) + (nlos.perSquaredLogHeightDb ?? 0) * log10(11.75 * hUT) ** 2;
  const row = ({ floor, constant, perKm, heightMetres, above, below, deviation }) => [
    max(
      floor,
      constant + (perKm * d2D) / 1000 + above * max(hUT - heightMetres, 0) + below * max(heightMetres - hUT, 0),
    ),
    deviation,
  ];
  const { e, scale, a, b, c, perMetre, h1, h2 } = zenith.offset;
  const arctangentsDeg = ((Math.atan(h1 / d2D) - Math.atan(h2 / d2D)) * 180) / Math.PI;
  return {
    los: [losDb, d2D <= dBP ? model.states.los.deviations[0] : los.farShadowingDb],
    nlos: [
      max(line(nlos) + heightDb, nlos.mayUndercutLos ? 0 : losDb, nlos.floor ? line(nlos.floor) : 0),
      model.states.nlos.deviations[0],
    ],
    probabilities: [d2DOut <= probability.certain ? 1 : unblocked * exp(-d2DOut * blocking), 1 / (1 + tall(d2D))],
    losZenith: [...row(zenith.los), 0],
    nlosZenith: [
      ...row(zenith.nlos),
      e - scale * 10 ** (a * log10(max(b, d2D)) + c + perMetre * (hUT - 1.5)) + arctangentsDeg,
    ],
  };
}

const CHECKS = {
  scm(model, metres) {
    for (const [state, law] of Object.entries(foldScm(model)).filter(([, law]) => law)) {
      const { lossDb, shadowingDb } = scmPathLoss(model, metres, state === 'los');
      expect([law.interceptDb + law.slopeDb * log10(metres), law.shadowingDb]).toEqual(close([lossDb, shadowingDb]));
    }
  },
  '38.901'(model, d2D, floor, outdoorShare) {
    const { pathLoss, losProbability, environmentHeight, departureZenith } = environmentNamed(model.environment);
    const { upperFloors, mixedBuildings, maxDepthMetres } = model.users;
    const floors = mixedBuildings?.commercialFloors ?? (upperFloors ? 8 : 1);
    const [hBS, hUT] = [model.bsHeightMetres, model.msHeightMetres + 3 * (floor % floors)];
    const geometry = {
      d2D,
      d2DOut: maxDepthMetres > 0 ? d2D * outdoorShare : d2D,
      d3D: hypot(d2D, hBS - hUT),
      hBS,
      hUT,
      hE: 1,
      fc: model.carrierHz / 1e9,
    };
    const { probability = 1, otherMetres = [] } = environmentHeight?.(geometry, model) ?? {};
    for (const raised of [undefined, ...otherMetres.filter((hE) => hE < hBS)]) {
      const link = { ...geometry, hE: raised ?? 1 };
      const printed = (formula, ...fields) => close(fields.map((field) => formula(link, model)[field]));
      expect(foldedValues(model, link, raised)).toEqual({
        los: printed(pathLoss.los, 'lossDb', 'shadowingDb'),
        nlos: printed(pathLoss.nlos, 'lossDb', 'shadowingDb'),
        probabilities: close([losProbability(link, model), probability]),
        losZenith: printed(departureZenith.los, 'logMean', 'logDeviation', 'offsetDeg'),
        nlosZenith: printed(departureZenith.nlos, 'logMean', 'logDeviation', 'offsetDeg'),
      });
    }
  },
};

test.each(ENVIRONMENT_NAMES)("%s's folded formulas equal its printed ones", (name) => {
  const scenarios = fc.oneof(...modelsOf(name).map((model) => scenariosOf(name, model)));
  const property = fc.property(scenarios, between(1, 10_000), fc.nat(7), between(0.3, 1), (scenario, ...link) => {
    const { propagation } = setupOf(scenario);
    CHECKS[propagation.model](propagation, ...link);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each(ENVIRONMENT_NAMES)('in seven sites of %s, the kernel gives what the reference gives', async (environment) => {
  // A worker gets its setup by structured clone.
  const setup = structuredClone(setupOf({ environment, network: { sites: 7 }, radio: { subbands: 2 }, csit: 'none' }));
  const batch = batchOf({ positions: 6, draws: 1 });
  const [[ours], [reference]] = [await runOn('simd', [setup], batch), createReferenceEngine([setup]).run(batch)];
  expect(ours.serving).toEqual(reference.serving);
  expect(worstGap(ours.couplingLossDb, reference.couplingLossDb)).toBeLessThan(1e-3);
  expect(capacityGap(ours, reference)).toBeLessThan(1e-3);
});

test('environments have distinct names, and every key that they or their families name exists', () => {
  expect(new Set(ENVIRONMENT_NAMES).size).toBe(ENVIRONMENTS.length);
  const families = Object.values(CHANNEL_MODELS);
  for (const { keys = [], defaults, ranges, choices } of [
    ...ENVIRONMENTS,
    ...ENVIRONMENTS.flatMap(({ kinds }) => Object.values(kinds?.profiles ?? {})),
    ...families,
    ...families.flatMap(({ models }) => Object.values(models)),
  ]) {
    expect(() => [...keys, ...Object.keys({ ...defaults, ...ranges, ...choices })].forEach(findKey)).not.toThrow();
  }
});

test.each(ENVIRONMENT_NAMES)(
  '%s states its range of carriers, and a default and a range for each height that it has',
  (environment) => {
    const { keys, defaults, ranges } = contextOf({ environment }).profile;
    const heights = keys.filter((key) => key.endsWith('.height'));
    expect(Object.keys(ranges)).toEqual(expect.arrayContaining(['radio.carrier', ...heights]));
    expect(Object.keys(defaults)).toEqual(expect.arrayContaining(heights));
  },
);
