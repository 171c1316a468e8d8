// A few of the set-ups of each part. `mimocell calibrate` runs them all.
import { expect, test } from 'vitest';
import { compare } from '../../src/studies/calibration/comparison.js';
import { FACTORY_COMPARISONS } from '../../src/studies/calibration/factory.js';
import { figuresOf } from '../../src/studies/calibration/figures.js';
import { LEGACY_COMPARISONS } from '../../src/studies/calibration/legacy.js';
import { OFFICE_COMPARISONS } from '../../src/studies/calibration/office.js';
import { RELEASE_19_COMPARISONS } from '../../src/studies/calibration/release19.js';
import { toSvg } from '../../src/figures.node.js';
import { channels, linkCapacity, simulate } from '../../src/index.node.js';

const ALL = [...OFFICE_COMPARISONS, ...FACTORY_COMPARISONS, ...RELEASE_19_COMPARISONS, ...LEGACY_COMPARISONS];

test.each([
  ['IMT-2020 indoor hotspot', { pass: 44 }],
  ['open office, large scale', { pass: 12 }],
  ['factory at 3.5 GHz', { pass: 15, known: 1 }],
  ['Release 19, large scale', { pass: 8 }],
  ['IMT-2020 Rural B', { pass: 12 }],
])("%s has the verdicts %j beside 3GPP's figures", async (setUp, expected) => {
  const cases = ALL.filter((own) => own.setUp === setUp);
  const findings = await compare({ simulate, channels, linkCapacity }, cases);
  const counts = {};
  for (const { verdict } of findings.checks) counts[verdict] = (counts[verdict] ?? 0) + 1;
  expect(counts).toEqual(expected);
  expect(figuresOf('part', 'Title', findings).map((figure) => toSvg(figure))).toEqual([
    expect.not.stringMatching(/NaN|undefined/),
  ]);
});
