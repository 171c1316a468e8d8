import { stringify } from 'yaml';
import { capacityTable } from '../formats/capacity-table.js';
import { CAPACITY_UNIT, pointsOf } from '../formats/metrics.js';
import { isSweepResult, type Result, type SweepResult } from '../run/result.js';
import { figureMarkup, markup, page, tableMarkup, type Drawn } from './html.js';

const MAX_ROWS = 500;

const count = (value: number): string => value.toLocaleString('en-US');

function notices(result: Result | SweepResult): string[] {
  const missed = pointsOf(result).find(({ precision }) => precision && !precision.reached)?.precision;
  return [
    ...(result.complete ? [] : ['This run did not finish. The figures are those of its finished batches.']),
    ...(missed
      ? [`The run stopped at ${missed.maxRounds} rounds, short of the precision of ${missed.target} asked for.`]
      : []),
  ];
}

/** The report of a run or a sweep, as one HTML page. */
export function reportPage(result: Result | SweepResult, figures: Drawn[]): string {
  const points = pointsOf(result);
  const { head, rows } = capacityTable(result);
  const snapshots = count(points.reduce((total, point) => total + point.snapshots, 0));
  const size = isSweepResult(result) ? `${count(points.length)} points` : `${count(result.positions)} positions`;
  return page(
    result.scenario.title ?? 'Downlink capacity',
    markup`${notices(result).map((text) => markup`<p class="notice">${text}</p>`)}
<p>Capacity in ${CAPACITY_UNIT}, with 95 % intervals, from ${snapshots} snapshots at ${size}. CSIT is what the
transmitter knows: nothing, the channel and the interference in full, or the channel and the interference's level on
each sub-band (LISIT) or over the band (VISIT). Gains are over no CSIT, paired on the same snapshots.</p>
${tableMarkup({ head, rows: rows.slice(0, MAX_ROWS) })}
${rows.length > MAX_ROWS && markup`<p>These are the first ${MAX_ROWS} of ${count(rows.length)} rows; capacity.csv has them all.</p>`}
<h2>Figures</h2>
${figures.map(figureMarkup)}
<h2>Scenario</h2>
<p>Save this as a YAML file, and <code>mimocell ${isSweepResult(result) ? 'sweep' : 'run'}</code> gives the same result.</p>
<pre>${stringify(result.scenario)}</pre>
<footer>mimocell ${result.version}, kernel ${result.kernel.name}</footer>`,
  );
}
