import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { decode } from '../../src/scenario/readers/decode.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { expandSweep } from '../../src/scenario/sweep.js';
import { applySettings, parseAxis, parseScenario } from '../../src/scenario/text.js';

const YAML = 'title: Café\nchannel:\n  aodRange: 10°\nbs: { antennas: 4 }\nms:\n';
const EXPECTED = { title: 'Café', channel: { aodRange: '10°' }, bs: { antennas: 4 } };

test.each([
  ['UTF-8', Buffer.from(YAML)],
  ['UTF-8 with a mark and CRLF', Buffer.from(`\uFEFF${YAML.replaceAll('\n', '\r\n')}`)],
  ['bare CR', Buffer.from(YAML.replaceAll('\n', '\r'))],
  ['UTF-16LE', Buffer.from(`\uFEFF${YAML}`, 'utf16le')],
  ['UTF-16BE without a mark', Buffer.from(YAML, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(YAML, 'latin1')],
  ['JSON with tabs', Buffer.from(JSON.stringify({ $schema: 'x', ...EXPECTED }, null, '\t'))],
])('a file saved as %s reads the same', (_, bytes) => {
  expect(parseScenario(decode(bytes).text).scenario).toEqual(EXPECTED);
});

test.each([
  ['bs:\n  antennas: 2\n  antennas: 4\n', /a\.yaml, line 3.*unique/],
  ['bs: { antennas: 2\nms: 3\n', /a\.yaml, line 2/],
  ['bs: {}\n---\nms: {}\n', /more than one document/],
  ['- 1\n', /not a scenario/],
  ['bs: *nothing\n', /not valid YAML/],
  [`bs: ${'['.repeat(100_000)}`, /nests/],
])('bad YAML is refused (%#)', (text, message) => {
  expect(() => parseScenario(text, 'a.yaml')).toThrow(message);
});

test('a mangled file ends in a scenario or an InputError', () => {
  const property = fc.property(fc.nat(YAML.length), fc.nat(5), fc.string({ maxLength: 6 }), (at, cut, text) => {
    try {
      resolveScenario(parseScenario(YAML.slice(0, at) + text + YAML.slice(at + cut)).scenario);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('settings are read as YAML, and leave the other keys of a section alone', () => {
  const settings = ['bs.power=46 dBm', 'csit=[none, full]', 'ms={antennas: 1}', 'title=a: #1 = b'];
  expect(applySettings({ bs: { antennas: 4 } }, settings)).toEqual({
    title: 'a: #1 = b',
    bs: { antennas: 4, power: '46 dBm' },
    ms: { antennas: 1 },
    csit: ['none', 'full'],
  });
  expect(() => applySettings({}, ['__proto__.polluted=1'])).toThrow(/Unknown key/);
  expect(() => applySettings({}, ['bs.antennas'])).toThrow(/bs\.antennas=4/);
});

const over = (...settings) => expandSweep({}, Object.fromEntries(settings.map(parseAxis)));

test.each([
  ['bs.antennas=1..4', [1, 2, 3, 4]],
  ['bs.antennas=4..2', [4, 3, 2]],
  ['ms.spacing=0..0.3:0.1', [0, 0.1, 0.2, 0.3]],
  ['ms.spacing=0..1:lin3', [0, 0.5, 1]],
  ['ms.spacing=λ/16..1:log5', [0.0625, 0.125, 0.25, 0.5, 1]],
  ['bs.antennas=1..16:log5', [1, 2, 4, 8, 16]],
  ['bs.power=-10..10dBm:10dB', ['-10 dBm', '0 dBm', '10 dBm']],
  ['ms.spacing=λ/8, 0.5', ['λ/8', 0.5]],
  ['ms.spacing=[1, 2]', [1, 2]],
  ['csit=[none,full],visit', [['none', 'full'], 'visit']],
])('--over %s gives %j', (setting, values) => {
  expect(over(setting).axes[0].values).toEqual(values);
});

test.each([
  [['ms.spacing=0..1:1e-12'], /at most 1000 points/],
  [['sampling.seed=1..1000', 'sampling.draws=1..1000', 'bs.antennas=1..64'], /64000000 points.*limit is 1000/],
  [['ms.spacing=0..1:0'], /never reaches/],
  [['ms.spacing=0..1:log3'], /above 0/],
  [['bs.power=1W..40dBm'], /one unit/],
  [['bs.power=20..40:10'], /needs its unit/],
  [['bs.antennas=2,257'], /bs\.antennas is 257/],
  [['bs.antennas=2,2'], /twice/],
  [['bs.antena=1..2'], /nearest is bs\.antennas/],
  [[], /needs a key/],
])('--over %j is refused', (settings, message) => {
  expect(() => over(...settings)).toThrow(message);
});

test("a grid's last axis varies fastest, and given axes add to the sweep section", () => {
  const { points, axes } = expandSweep({ sweep: { bs: { antennas: '1..2' } } }, { 'bs.power': ['1 W', '10 W'] });
  expect(points.map(({ scenario }) => `${scenario.bs.antennas}, ${scenario.bs.power}`)).toEqual([
    '1, 1 W',
    '1, 10 W',
    '2, 1 W',
    '2, 10 W',
  ]);
  expect(axes[1]).toMatchObject({ numbers: [30, 40], unit: 'dBm' });
});

test('an empty nr makes a scenario system-level, and takes no key away', () => {
  expect(applySettings({}, ['nr={}'])).toEqual({ nr: {} });
  expect(applySettings({}, ['nr.maxRank=1', 'nr={}'])).toEqual({ nr: { maxRank: 1 } });
  expect(applySettings(applySettings({}, ['nr.maxRank=1']), ['nr={}'])).toEqual({ nr: { maxRank: 1 } });
});
