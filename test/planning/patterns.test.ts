import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { antennaOf, sectorsOf } from '../../src/radio/model/sectors.js';
import { openContents } from '../../src/scenario/readers/contents.js';
import { parsePattern } from '../../src/scenario/readers/pattern-file.js';
import { responseOf } from '../../src/radio/reference/antenna.js';
import { remarksOf } from '../../src/scenario/remarks.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { toSetup } from '../../src/scenario/setup.js';
import { mangled } from '../support/mangle.js';
import { beamDb, FIXTURES, panelMsi, square, UMA, withOwnFiles, zipped } from '../support/planning.js';

const fixture = (name) => readFileSync(`${FIXTURES}/${name}`);
const using = async (file, bs = {}, files = { f: file }) =>
  resolveScenario(await withOwnFiles({ ...UMA, bs: { pattern: 'f', ...bs } }, files));
const gainOf = (antenna) => (rightDeg, downDeg) =>
  antenna.gainDbi + 20 * Math.log10(Math.hypot(...responseOf(antenna, -rightDeg, 90 + downDeg, true).fields[0]));
const gainsIn = async (...given) => gainOf(toSetup(await using(...given)).bs);

test.each([
  ['cuts-twice.msi', 0, 0, 7],
  ['vertical-column.csv', 0, 6, 17],
  ['vertical-column.csv', 10, 24, -3.28],
  ['solver-angles.csv', -30, 0, 14],
  ['pattern-format.adf', 0, 4, 17.5],
  ['pattern-format.adf', 32.5, 0, 11.5],
])('%s, %d° to the right and %d° down, has %d dBi', async (name, right, down, dbi) =>
  expect((await gainsIn(fixture(name)))(right, down)).toBeCloseTo(dbi, 1),
);

test('a table says where its peak was put, and a pattern for another band draws a remark', async () => {
  expect((await using(fixture('vertical-column.csv'))).files.f.notes).toEqual([
    'Its peak is read as straight ahead, and 6° down.',
  ]);
  expect((await using(fixture('solver-angles.csv'))).files.f.notes).toEqual(['Its peak is read as 30° to the left.']);
  expect(remarksOf(await using(fixture('pattern-frequency.msi')))).toEqual([
    expect.stringMatching(/700 MHz.*3500 MHz/),
  ]);
});

describe('a panel of 17 dBi whose beam is 10° to the right and 6° down', () => {
  const [across, down] = [(deg) => beamDb(deg - 10, 65, 28), (deg) => beamDb(deg - 6, 8, 20)];
  const each = (from, to, row, step = 1) =>
    Array.from({ length: (to - from) / step + 1 }, (_, at) => row(from + at * step));
  const lines = (...parts) => parts.flat().join('\n');
  const nsmaCut = (plane, polarisation, rows) => [
    `PATCUT:,${plane}`,
    `POLARI:,${polarisation}`,
    `NUPOIN:,${rows.length}`,
    ...rows,
  ];
  const atollCell = (sign = 1) =>
    `2 0 0 360 ${each(0, 359, (deg) => `${deg} ${across(sign * deg)}`).join(' ')} 1 0 360 ${each(0, 359, (deg) => `${deg} ${down(deg)}`).join(' ')} 0`;
  const ATOLL = `Name\tGain (dBi)\tPattern\nEX\t17\t${atollCell()}`;
  const papCut = (tag, loss) =>
    `<${tag}s><${tag}><StartAngle>-180</StartAngle><EndAngle>179</EndAngle><Step>1</Step><Gains>${each(-180, 179, (deg) => -loss(deg)).join(';')}</Gains></${tag}></${tag}s>`;
  const pap = (vertical) =>
    `<AntennaPatterns>${papCut('HorizontalPattern', across)}${papCut('VerticalPattern', vertical)}</AntennaPatterns>`;
  const entry = (megahertz, dbd, file) =>
    `<Pattern><MeasurementFrequencyMHz>${megahertz}</MeasurementFrequencyMHz><BoresightGain>${dbd}</BoresightGain><BoresightGainUnit>dBd</BoresightGainUnit><AntennaPatternsEntryName>${file}</AntennaPatternsEntryName></Pattern>`;
  const PAF = `<AntennaModel><Name>EX</Name><Patterns>${entry(700, 10, 'a.pap')}${entry(3500, 14.85, 'a.pap')}${entry(3500, 13.85, 'b.pap')}</Patterns></AntennaModel>`;
  const pafx = (paf = PAF) =>
    zipped({ 'antenna.paf': String(paf), 'a.pap': pap(down), 'b.pap': pap((deg) => down(deg - 4)) });
  const FILES = {
    'MSI with cuts through the peak': panelMsi({ rightDeg: 10, downDeg: 6 }),
    'NSMA in dBd, with cross-polar cuts and half a vertical one': lines(
      ['GUNITS:,DBD/DBR', 'MDGAIN:,14.85', 'PATFRE:,3500'],
      nsmaCut(
        'AZ',
        'V/H',
        each(-180, 170, (deg) => `${deg},-40`, 10),
      ),
      nsmaCut(
        'AZ',
        'V/V',
        each(-179, 180, (deg) => `${deg},${-across(deg)},`),
      ),
      nsmaCut(
        'EL',
        'V/V',
        each(-90, 90, (deg) => `${deg},${-down(-deg)}`),
      ),
    ),
    Atoll: ATOLL,
    'Atoll with decimal commas': ATOLL.replaceAll('.', ','),
    '.pafx': pafx(),
    'a table with a column for the plane': lines(
      'plane,angle,gain (dBi)',
      each(0, 359, (deg) => `H,${deg},${17 - across(deg)}`),
      each(-90, 90, (deg) => `V,${deg},${17 - down(deg)}`),
    ),
    'a table with angles for each cut': lines(
      'azimuth,H gain (dBi),elevation,V attenuation (dB)',
      each(0, 359, (deg) => `${deg},${17 - across(deg)},${deg - 180},${down(deg - 180)}`),
    ),
    "a solver's sphere at two frequencies": lines(
      '"Freq [GHz]","Phi [deg]","Theta [deg]","dB(GainTotal) []"',
      [0.7, 3.5].flatMap((gigahertz) =>
        each(
          0,
          350,
          (phi) =>
            each(
              60,
              120,
              (theta) => `${gigahertz},${phi},${theta},${13.5 + gigahertz - across(-phi) - down(theta - 90)}`,
              2,
            ),
          10,
        ).flat(),
      ),
    ),
    "CST's sphere": lines(
      'Theta [deg.]  Phi   [deg.]  Abs(Dir.)[dBi   ]   Abs(Theta)[dBi   ]  Phase(Theta)[deg.]',
      '-'.repeat(80),
      each(
        0,
        350,
        (phi) =>
          each(
            60,
            120,
            (theta) => `  ${theta}.000  ${phi}.000  ${(17 - across(-phi) - down(theta - 90)).toExponential(4)}  0  0`,
            2,
          ),
        10,
      ).flat(),
    ),
  };
  // Its horizontal cut is level, so it carries the 6.75 dB that the vertical one has there.
  const ANT = lines(
    each(0, 359, (deg) => (-across(deg) - down(0)).toFixed(3)),
    each(-90, 269, (deg) => (-down(deg) - across(0)).toFixed(3)),
  );

  function expectPanel(gain) {
    for (const [right, below] of [
      [10, 6],
      [-20, 6],
      [50, 2],
      [10, -2],
      [120, 10],
    ])
      expect(gain(right, below)).toBeCloseTo(17 - across(right) - down(below), 2);
  }

  test.each(Object.keys(FILES))('is the same as %s', async (name) => expectPanel(await gainsIn(FILES[name])));
  test('is the same as an .ant file, whose cuts share their losses', async () => {
    for (const text of [ANT, ANT.replaceAll('.', ',')]) expectPanel(await gainsIn(text, { gain: '17 dBi' }));
  });

  test("is the same as SPLAT's two files", async () => {
    const rows = (from, to, loss) =>
      lines(
        '0',
        each(from, to, (deg) => `${deg}\t${10 ** (-loss(deg) / 20)}`),
      );
    expectPanel(
      await gainsIn(
        '',
        { pattern: 'a.az', gain: '17 dBi' },
        { 'a.az': rows(0, 360, across), 'a.el': rows(-10, 90, down) },
      ),
    );
  });

  test('is chosen by name among several antennas', async () => {
    const f = `${ATOLL}\nOther\t12\t${atollCell(-1)}`;
    expectPanel(await gainsIn('', { pattern: 'f#ex' }, { f }));
    await expect(using(f)).rejects.toThrow(/\["EX", "Other"\].*"f#EX"/);
  });

  test("an electrical tilt moves the beam there, from the file's nearest pattern", async () => {
    const moved = await gainsIn(FILES.Atoll, { electricalTilt: 2.5 });
    for (const right of [10, 100]) expect(moved(right, 2.5)).toBeCloseTo(17 - across(right), 6);
    expect((await gainsIn(pafx(), { electricalTilt: 9 }))(10, 9)).toBeCloseTo(16, 6);
  });

  test.each([
    ['NSMA', fixture('pattern-format.adf')],
    ['Atoll', Buffer.from(ATOLL)],
    ['.ant', Buffer.from(ANT)],
    ['a table of both cuts', fixture('vertical-column.csv')],
    ["a solver's table", fixture('solver-angles.csv')],
    ['.pafx', pafx()],
    ["a .pafx file's index", Buffer.from(PAF), pafx],
  ])('%s, mangled, gives finite numbers or an InputError', (_, bytes, pack = (same) => same) => {
    const read = async (file) => parsePattern(await openContents(pack(file), 'f'), 'f');
    const property = fc.asyncProperty(
      mangled(bytes, [',', ';', '\n', '<', '-', '1e999', ' ', 'PATCUT:'], 400),
      (file) =>
        read(file).then(
          (pattern) => void expect(JSON.stringify(pattern)).not.toMatch(/[:,[]null/),
          (error) => void expect(error).toBeInstanceOf(InputError),
        ),
    );
    return fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

test('θ alone is a vertical cut, and no azimuth', () =>
  expect(using('theta,gain (dBi)\n0,-9\n90,8\n180,-9\n270,-9')).rejects.toThrow(/vertical cut alone.*zenith/));

test.each([
  ['a folder', 'antennas'],
  [
    'a file for each',
    { 'ex 65': 'antennas/EX-65_3500_00T.msi', 'EX-65-B': 'antennas/ex_65_b.pln', C: 'antennas/more/1.txt' },
  ],
])('each model has its pattern from %s, and one without has bs.pattern with a remark', async (_, patterns) => {
  const files = {
    'sites.csv': 'x,y,azimuth,antenna\n0,0,0,EX-65\n0,0,90,EX-65-B\n0,0,180,C\n0,0,270,D',
    'antennas/EX-65_0700_00T.msi': panelMsi({ gainDbi: 11, header: 'FREQUENCY 700' }),
    'antennas/EX-65_3500_00T.msi': panelMsi({ gainDbi: 15, header: 'FREQUENCY 3500' }),
    'antennas/ex_65_b.pln': panelMsi({ gainDbi: 16 }),
    'antennas/more/1.txt': panelMsi({ gainDbi: 18, header: 'NAME C' }),
    'antennas/notes.txt': 'Not a pattern.',
  };
  const scenario = resolveScenario(
    await withOwnFiles({ ...UMA, network: { sites: 'sites.csv', patterns, area: square(0, 0, 200) } }, files),
  );
  const setup = toSetup(scenario);
  expect(sectorsOf(setup.network).map((sector) => gainOf(antennaOf(setup, sector))(0, 0))).toEqual([15, 16, 18, 8]);
  expect(remarksOf(scenario)).toEqual([expect.stringContaining('models ["D"]')]);
  expect(await withOwnFiles(scenario, {})).toBe(scenario);
});
