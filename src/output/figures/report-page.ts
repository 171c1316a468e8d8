// The parts that the reports of all studies share.
import { stringify } from 'yaml';
import type { TextTable } from '../text-table.js';
import type { Drawn } from './html.js';
import { figureMarkup, markup, tableMarkup } from './html.js';

const MAX_ROWS = 500;

export const countText = (value: number): string => value.toLocaleString('en-US');

const UNFINISHED = 'This run did not finish. The figures are those of its finished batches.';

export const notices = (texts: string[] = [], isComplete = true) =>
  [...(isComplete ? [] : [UNFINISHED]), ...texts].map((text) => markup`<p class="notice">${text}</p>`);

/** A table of a sweep, which may be too long for a page. */
export const longTable = ({ head, rows }: TextTable) =>
  markup`${tableMarkup({ head, rows: rows.slice(0, MAX_ROWS) })}
${rows.length > MAX_ROWS && markup`<p>These are the first ${MAX_ROWS} of ${countText(rows.length)} rows; the CSV files have them all.</p>`}`;

export const closing = (
  { scenario, version, kernel }: { scenario: object; version: string; kernel: { name: string } },
  command: string,
  figures: Drawn[],
) =>
  markup`<h2>Figures</h2>
${figures.map(figureMarkup)}
<h2>Scenario</h2>
<p>Save this as a YAML file, and <code>mimocell ${command}</code> gives the same result.</p>
<pre>${stringify(scenario)}</pre>
<footer>mimocell ${version}, kernel ${kernel.name}</footer>`;
