// What a user is told about a wrong key or a missing unit, and what is not refused at all.
import { expect, test } from 'vitest';
import { SCENARIO_KEYS, withKey } from '../../src/scenario/keys.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { toSetup } from '../../src/scenario/setup.js';
import { expandSweep } from '../../src/scenario/sweep.js';
import { applySettings, parseAxis, parseScenario } from '../../src/scenario/text.js';

const resolved = (...settings) => resolveScenario(applySettings({}, settings));
const axisOf = (text) => expandSweep({}, Object.fromEntries([parseAxis(text)])).axes[0];

test.each([
  ['snr', /follows from bs\.power, the path loss, and radio\.noise/],
  ['radio.SINR', /follows from bs\.power/],
  ['ms.noiseFigure', /nearest is radio\.noiseFigure\.$/],
  ['radio.noise_figure', /nearest is radio\.noiseFigure\.$/],
  ['radio.frequency', /nearest is radio\.carrier\.$/],
  ['network.isd', /nearest is network\.siteDistance\.$/],
  ['ue.antennas', /nearest is ms\.antennas\.$/],
  ['bsAntennas', /nearest is bs\.antennas\.$/],
  ['antennas', /nearest is bs\.antennas or ms\.antennas\.$/],
  ['bs.downtilt', /nearest is bs\.tilt\.$/],
  ['bs.polarization', /nearest is bs\.polarisation\.$/],
  ['ms.hieght', /nearest is ms\.height\.$/],
  ['netwrok', /nearest is network\.$/],
  ['radio.modulation', /The keys of radio are carrier, bandwidth/],
  ['colour', /A scenario has title, environment/],
])('the unknown key %s gets advice that fits', (key, advice) => expect(() => resolved(`${key}=1`)).toThrow(advice));

test('a key with its last letter doubled is traced back to that key', () => {
  for (const { key } of SCENARIO_KEYS)
    expect(() => resolveScenario(withKey({}, key + key.at(-1), 1))).toThrow(`The nearest is ${key}.`);
});

test.each([
  ['radio.carrier=3.5', 'write "3.5 GHz".'],
  ['radio.carrier=1900', 'write "1900 MHz".'],
  ['radio.carrier=2e9', 'write "2000000000 Hz".'],
  ['radio.bandwidth=20', 'write "20 MHz" or "20 kHz"'],
  ['bs.power=200', 'write "200 W" or "200 mW"'],
  ['bs.power=-10', 'write "-10 dBm".'],
  ['users.slotInterval=5', 'write "5 ms" or "5 µs"'],
])('%s is offered the units that put it within its limits', (setting, advice) =>
  expect(() => resolved(setting)).toThrow(advice),
);

test('a noise figure of 7 dB gives −174 + 7 + 70 dBm in 10 MHz, and its echo runs again', () => {
  const scenario = resolved('radio.noiseFigure=7 dB', 'radio.bandwidth=10 MHz');
  expect(toSetup(scenario).radio.noiseDbm).toBeCloseTo(-97, 12);
  expect(resolveScenario(JSON.parse(JSON.stringify(scenario)))).toEqual(scenario);
  expect(toSetup(resolved('radio.noiseFigure=9'))).toEqual(toSetup(resolveScenario({})));
  expect(axisOf('radio.noiseFigure=5,7')).toMatchObject({ numbers: [5, 7], unit: 'dB' });
});

test('a noise figure is refused below 0 dB, and beside another level of noise', () => {
  expect(() => resolved('radio.noiseFigure=-1')).toThrow(/radio.noiseFigure is -1. It must be from 0 dB/);
  expect(() => resolved('radio.noiseFigure=7', 'radio.noise=-160 dBm/Hz')).toThrow(/takes the place of radio.noise/);
});

test('a resolved scenario has every default', () => {
  expect(resolveScenario({})).toMatchObject({
    network: { strongestInterferers: 'all' },
    sampling: { quantile: 'rank' },
  });
});

test('an empty title is no title', () => {
  expect(resolveScenario(parseScenario('title:\nbs: { antennas: 4 }').scenario)).toEqual(resolved('bs.antennas=4'));
  expect(resolved('title=Old', 'title=')).toEqual(resolveScenario({}));
});

test("a list's one unit serves the numbers that need one, and no others", () => {
  expect(axisOf('bs.power=30,40dBm').numbers).toEqual([30, 40]);
  expect(axisOf('radio.bandwidth=5 MHz,10,20').numbers).toEqual([5e6, 10e6, 20e6]);
  expect(axisOf('network.siteDistance=500,1km').numbers).toEqual([500, 1000]);
  expect(() => axisOf('bs.power=30,1W,40dBm')).toThrow(/needs its unit/);
});
