import { stringify } from 'yaml';
import { isSweepResult } from '../../runtime/result.js';
import { frontTable, verdictText } from '../../studies/capacity/optimize/optimum-table.js';
import type { Optimum } from '../../studies/capacity/optimize/optimum.js';
import { capacityTable } from '../../studies/capacity/output/capacity-table.js';
import { pointsOf } from '../../studies/capacity/output/metrics.js';
import { cellUnit, commonSectors, currentWarnings } from '../../studies/capacity/output/scope.js';
import { userTable } from '../../studies/capacity/output/user-metrics.js';
import { type Result, type SweepResult } from '../../studies/capacity/result.js';
import { policyFlags } from '../../studies/nr/output/policy-flags.js';
import { systemSubject } from '../../studies/nr/output/subject.js';
import { PER_SECTOR, sectorTable, systemFindings, systemTables } from '../../studies/nr/output/tables.js';
import type { SystemOutcome } from '../../studies/nr/results/result.js';
import type { Reported } from '../stored-result.js';
import { figureMarkup, markup, page, tableMarkup, type Drawn } from './html.js';

const MAX_ROWS = 500;

const count = (value: number): string => value.toLocaleString('en-US');

const notices = (texts: string[] = []) => texts.map((text) => markup`<p class="notice">${text}</p>`);

const UNFINISHED = 'This run did not finish. The figures are those of its finished batches.';

const closing = ({ scenario, version, kernel }: Reported, command: string, figures: Drawn[]) =>
  markup`<h2>Figures</h2>
${figures.map(figureMarkup)}
<h2>Scenario</h2>
<p>Save this as a YAML file, and <code>mimocell ${command}</code> gives the same result.</p>
<pre>${stringify(scenario)}</pre>
<footer>mimocell ${version}, kernel ${kernel.name}</footer>`;

/** The report of a run or a sweep, as one HTML page. */
export function reportPage(result: Result | SweepResult, figures: Drawn[]): string {
  const points = pointsOf(result);
  const { head, rows } = capacityTable(result);
  const users = userTable(result);
  const snapshots = count(points.reduce((total, point) => total + point.snapshots, 0));
  const size = isSweepResult(result) ? `${count(points.length)} points` : `${count(result.positions)} positions`;
  return page(
    result.scenario.title ?? 'Downlink capacity',
    markup`${notices([...(result.complete ? [] : [UNFINISHED]), ...currentWarnings(points)])}
<p>Capacity in ${cellUnit(commonSectors(points))}, with 95 % intervals, from ${snapshots} snapshots at ${size}. CSIT is what the
transmitter knows: nothing, the channel and the interference in full, or the channel and the interference's level on
each sub-band (LISIT) or over the band (VISIT); or, with limited feedback, a codebook's best entry or the
channel's long-term covariance. Gains are over no CSIT, paired on the same snapshots.</p>
${tableMarkup({ head, rows: rows.slice(0, MAX_ROWS) })}
${rows.length > MAX_ROWS && markup`<p>These are the first ${MAX_ROWS} of ${count(rows.length)} rows; capacity.csv has them all.</p>`}
${users && markup`<h2>Users</h2>\n${tableMarkup({ ...users, rows: users.rows.slice(0, MAX_ROWS) })}`}
${closing(result, isSweepResult(result) ? 'sweep' : 'run', figures)}`,
  );
}

/** The report of a system-level run or sweep. */
export function systemPage(result: SystemOutcome, figures: Drawn[]): string {
  const userSlots = count(pointsOf(result).reduce((total, point) => total + point.userSlots, 0));
  const sections = systemTables(result).map(
    ({ title, head, rows }) => markup`<h2>${title}</h2>
${tableMarkup({ head, rows: rows.slice(0, MAX_ROWS) })}
${rows.length > MAX_ROWS && markup`<p>These are the first ${MAX_ROWS} of ${count(rows.length)} rows; the CSV files have them all.</p>`}`,
  );
  const sectors = !isSweepResult(result) && tableMarkup(sectorTable(result));
  return page(
    result.scenario.title ?? '5G NR at system level',
    markup`${notices([...(result.complete ? [] : [UNFINISHED]), ...(result.warnings ?? [])])}
<p>${systemSubject(result)}. ${PER_SECTOR}, from ${userSlots} user-slots. Only bits that were received correctly count.</p>
${systemFindings(result).map((finding) => markup`<p><b>${finding}</b></p>`)}
${sections}
${sectors && markup`<details><summary>Each sector’s figures</summary>${sectors}</details>`}
${closing(result, [isSweepResult(result) ? 'sweep' : 'run', ...policyFlags(result)].join(' '), figures)}`,
  );
}

export function optimumPage(optimum: Optimum, figures: Drawn[]): string {
  return page(
    optimum.scenario.title ?? 'The best arrays',
    markup`${notices(optimum.warnings)}
<p>${verdictText(optimum)}</p>
<p>${count(optimum.candidates.length)} candidates raced on shared random numbers. Each below is better than everything
cheaper, and was then estimated on fresh ones, with a 95 % interval.</p>
${tableMarkup(frontTable(optimum))}
${closing(optimum, 'optimize', figures)}`,
  );
}
