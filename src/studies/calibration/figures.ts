// Figures of mimocell's values beside the reference values.
import { curvePanel, type Series } from '../../output/figures/curves.js';
import type { Figure, Panel } from '../../output/figures/figure.js';
import { seriesStyle } from '../../output/figures/palette.js';
import type { Check, Curve, Findings } from './check.js';

const distinct = (names: string[]): string[] => [...new Set(names)];

const SHORT_NAMES: [RegExp, string][] = [
  [/^suburban-macro/, 'suburban'],
  [/^urban-/, ''],
];

function barePanel(title: string, label: string, checks: Check[], nameOf: (check: Check) => string): Panel {
  const ticks = checks.map((check, value) => ({
    value,
    label: SHORT_NAMES.reduce((name, [from, to]) => name.replace(from, to), nameOf(check)),
  }));
  const reach = ({ tolerance, reference }: Check): number =>
    'absolute' in tolerance ? tolerance.absolute : tolerance.relative * Math.abs(reference);
  return curvePanel({
    title,
    x: { label: '', scale: 'category', ticks },
    y: { label },
    series: [
      { label: 'mimocell', points: checks.map(({ ours }, x) => ({ x, mean: ours })) },
      {
        label: 'Reference and tolerance',
        points: checks.map((check, x) => ({ x, mean: check.reference, halfWidth: reach(check) })),
      },
    ],
  });
}

/** A panel for each metric that several environments have. */
function valueFigure(name: string, title: string, checks: Check[]): Figure {
  const panels = distinct(checks.map(({ metric }) => metric)).flatMap((metric) => {
    const own = checks.filter((check) => check.metric === metric);
    const [, heading, unit = 'Correlation'] = /^(.*?)(?: \((.*)\))?$/.exec(metric)!;
    const isByEnvironment = own.length > 2 && own.every(({ subject }) => /^\w+-m[ai]cro/.test(subject));
    return isByEnvironment ? [barePanel(heading, unit.replace('°', 'Degrees'), own, ({ subject }) => subject)] : [];
  });
  return { name, title, panels, columns: panels.length === 4 ? 2 : 3 };
}

function curveFigure(name: string, setUp: string, curves: Curve[]): Figure {
  const subjects = distinct(curves.map(({ subject }) => subject));
  const seriesOf = ({ subject, percentiles, ours, reference, referencePercentiles = percentiles }: Curve): Series[] =>
    [ours, reference].map((values, dash) => ({
      label: `${subject}, ${dash ? '3GPP' : 'mimocell'}`,
      style: seriesStyle(subjects.indexOf(subject), dash),
      points: values.map((x, index) => ({ x, mean: (dash ? referencePercentiles : percentiles)[index] })),
      isScatter: values.length < percentiles.length,
    }));
  const panels = distinct(curves.map(({ metric }) => metric)).map((metric) =>
    curvePanel({
      x: { label: metric },
      y: { label: 'Percentile', domain: [0, 100] },
      markers: false,
      series: curves.filter((curve) => curve.metric === metric).flatMap(seriesOf),
    }),
  );
  const slug = setUp.toLowerCase().replace(/[ ,]+/g, '-');
  const namesItsPart = slug.replaceAll('-', '').includes(name);
  return { name: namesItsPart ? slug : `${name}-${slug}`, title: `TR 38.901, ${setUp}`, panels };
}

export function figuresOf(name: string, title: string, { checks, curves }: Findings): Figure[] {
  if (!curves) return [valueFigure(name, title, checks)];
  const setUps = distinct(curves.map(({ setUp }) => setUp));
  return setUps.map((setUp) =>
    curveFigure(
      name,
      setUp,
      curves.filter((curve) => curve.setUp === setUp),
    ),
  );
}
