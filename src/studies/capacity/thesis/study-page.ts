import type { Estimate } from '../../../math/estimate.js';
import { plusMinus } from '../../../math/numbers.js';
import { figureMarkup, markup, page, tableMarkup, type Drawn, type Markup } from '../../../output/figures/html.js';
import { metricLabel, MODE_LABELS } from '../output/metrics.js';
import { cellUnit, commonSectors, perSector } from '../output/scope.js';
import type { SweepResult } from '../result.js';
import { TABLE_5_2 } from './count-claims.js';
import type { Results } from './study.js';
import { ALL_THREE, BOTH_MODES, capacityAt, increase, keyOf, pointsWhere, type Where } from './sweeps.js';
import { VERDICT_RULES, type Finding, type Verdict } from './verdict.js';

export interface StudyReport {
  quick: boolean;
  results: Results;
  figures: Drawn[];
  findings: Finding[];
}

/** How many claims got each verdict. */
export function tally(findings: Finding[]): string {
  const words = {
    holds: 'Hold',
    'holds in part': 'hold in part',
    fails: 'fail',
    'too close to call': 'too close to call',
  };
  const counts = Object.entries(words).map(
    ([verdict, word]) => `${word}: ${findings.filter((each) => each.verdict === verdict).length}`,
  );
  return `${counts.join('; ')}.`;
}

/** The largest ergodic half-width of any point, in per cent of its mean. */
export function widestErgodicPercent(results: SweepResult[]): number {
  const estimates = results.flatMap(({ points }) => points.flatMap(({ capacity }) => Object.values(capacity)));
  return Math.max(0, ...estimates.map(({ ergodic }) => (100 * ergodic.halfWidth) / ergodic.mean));
}

const verdictMarkup = (verdict: Verdict): Markup =>
  markup`<span${(verdict === 'holds' || verdict === 'fails') && markup` class="${verdict}"`}>${verdict}</span>`;

function claimsMarkup(findings: Finding[]): Markup {
  const rows = findings.flatMap(({ section, says, verdict, checks }) =>
    checks.map((check, index) => {
      const span = markup`rowspan="${checks.length}"`;
      const claim = markup`<td ${span}>${section}</td><td ${span}>${says}</td><th ${span}>${verdictMarkup(verdict)}</th>`;
      return markup`<tr>${index === 0 && claim}<td>${check.quantity}</td><td class="number">${plusMinus(check)}</td>
<td>${check.rule}</td><td>${verdictMarkup(check.verdict)}</td></tr>\n`;
    }),
  );
  return markup`<h2>Claims</h2>
<p>${tally(findings)}</p>
<p>${VERDICT_RULES} Unless a check says otherwise, it is of urban ergodic capacity without CSIT. Differences and gains
are paired on the same random numbers; “points” are percentage points.</p>
<div class="scroll"><table>
<tr><th>Section</th><th>The thesis says</th><th>Verdict</th><th>Check</th><th class="number">Our estimate</th><th>Rule</th><th>Outcome</th></tr>
${rows}</table></div>`;
}

function departuresMarkup(result: SweepResult): Markup {
  const rows = TABLE_5_2.flatMap(({ aodRange, values }) =>
    ALL_THREE.map((metric, index) => [
      `±${aodRange}°`,
      metricLabel(metric),
      values[index].toFixed(2),
      capacityAt(result, { 'channel.aodRange': aodRange }, 'none', metric),
      perSector(capacityAt(result, { 'channel.aodRange': aodRange }, 'none', metric), result.points[0].sectorsPerCell),
    ]),
  );
  return markup`<h2 id="table-5.2">Table 5.2. Capacity by the range of departure angles</h2>
<p>Urban SCM, 2 × 2, without CSIT, in ${cellUnit(commonSectors(result.points))}. From departures.yaml.</p>
${tableMarkup({ head: ['Departures', 'Capacity', 'Thesis', 'Ours', 'Ours per sector'], rows })}`;
}

function subbandsMarkup(result: SweepResult): Markup {
  const [few, all] = keyOf(result, 'radio.subbands').values.map(({ number = 0 }) => number);
  const rows = pointsWhere(result, { 'radio.subbands': all }).map(({ at }) => {
    const changes = BOTH_MODES.flatMap((mode) =>
      ALL_THREE.map((metric) => {
        const own = at as Where;
        return increase(
          capacityAt(result, { ...own, 'radio.subbands': few }, mode, metric),
          capacityAt(result, own, mode, metric),
        );
      }),
    );
    return { names: [String(at.environment), `${at['bs.antennas']} × ${at['ms.antennas']}`], changes };
  });
  const largest = (wanted: (column: number) => boolean): Estimate =>
    rows
      .flatMap(({ changes }) => changes.filter((_, column) => wanted(column % ALL_THREE.length)))
      .reduce((a, b) => (Math.abs(b.mean) > Math.abs(a.mean) ? b : a));
  const columns = BOTH_MODES.flatMap((mode) =>
    ALL_THREE.map((metric) => `${metricLabel(metric)}, ${MODE_LABELS[mode]}`),
  );
  return markup`<h2 id="subbands">Fewer sub-bands</h2>
<p>The table gives the change, in per cent, from taking ${few} sub-bands for ${all} on the same snapshots. The largest is
${plusMinus(largest((column) => column === 0))} % in ergodic capacity and ${plusMinus(largest((column) => column > 0))} % in outage capacity.
From subbands.yaml.</p>
${tableMarkup({ head: ['Environment', 'Antennas', ...columns], rows: rows.map(({ names, changes }) => [...names, ...changes]) })}`;
}

function sweepsMarkup(results: Results): Markup {
  const rows = Object.entries(results).map(([name, result]) => [
    `${name}.yaml`,
    String(result.points.length),
    `${result.points[0].positions} × ${result.points[0].scenario.sampling.draws}`,
    [...new Set(result.points.map(({ scenario }) => scenario.radio.subbands))].join(', '),
    name === 'subbands' ? 'used only in pairs' : `±${widestErgodicPercent([result]).toFixed(2)} %`,
  ]);
  const [{ version, kernel }] = Object.values(results);
  return markup`<h2>Sweeps</h2>
<p>The folder <code>sweeps</code> has each sweep’s file and its data. Edit a copy, and run it with
<code>mimocell sweep FILE --out DIR</code>. The thesis has 128 sub-bands; most of these sweeps take fewer, and
<code>reproduce --only subbands</code> measures what that changes. Most also take 180 draws for its 360: their 1 %
outage is the 2nd smallest of 180, at the same probability as the 4th of 360 but a few per cent lower.</p>
${tableMarkup({ head: ['File', 'Points', 'Positions × draws', 'Sub-bands', 'Widest ergodic interval'], rows })}
<footer>mimocell ${version}, kernel ${kernel.name}</footer>`;
}

export function studyPage({ quick, results, figures, findings }: StudyReport): string {
  return page(
    'Kuang’s study of wideband MIMO cellular capacity, run again',
    markup`${quick && markup`<p class="notice">This is the rough version of --quick. Its intervals are wide, so fewer claims can be decided.</p>`}
<p>The figures and claims of B.-W. Kuang’s MSc thesis (École Polytechnique de Montréal, 2010), under its own numbers.
Its pictures are lost, so the axes are ours. Sizes are base station × mobile antennas. Every ± and every band is a
95 % interval.</p>
${findings.length > 0 && claimsMarkup(findings)}
${results.departures && departuresMarkup(results.departures)}
${figures.length > 0 && markup`<h2>Figures</h2>\n${figures.map(figureMarkup)}`}
${results.subbands && subbandsMarkup(results.subbands)}
${Object.keys(results).length > 0 && sweepsMarkup(results)}`,
  );
}
