import { useState } from 'preact/hooks';
import { toCsv } from '../../formats/csv-table.js';
import { toLatex } from '../../formats/latex-table.js';
import type { Result, SweepResult } from '../../results/result.js';
import { download } from '../download.js';
import type { Run } from '../use-run.js';

const FILES: Record<string, [name: string, text: (result: Result | SweepResult) => string]> = {
  CSV: ['capacity.csv', (result) => toCsv(result)],
  JSON: ['result.json', (result) => `${JSON.stringify(result)}\n`],
  LaTeX: ['capacity.tex', toLatex],
};

/** Downloads, and the command that gives the same result. */
export function TakeAway({ run, command }: { run: Run<Result | SweepResult>; command: string }) {
  const [copied, setCopied] = useState<string>();
  return (
    <section class="card">
      <div class="heading">
        <h2>Take it with you</h2>
        <div class="actions">
          {Object.entries(FILES).map(([label, [name, text]]) => (
            <button
              disabled={!run.isDone}
              aria-label={`Download ${label}`}
              onClick={() => download(name, text(run.result!))}
            >
              {label}
            </button>
          ))}
          {navigator.clipboard && (
            <button onClick={() => navigator.clipboard.writeText(command).then(() => setCopied(command))}>
              {copied === command ? 'Copied' : 'Copy command'}
            </button>
          )}
        </div>
      </div>
      <pre tabIndex={0} aria-label="Command line">
        {command}
      </pre>
      <p class="about">
        This command gives the same numbers, to the last bit. The page’s address holds the scenario too.
        {run.result?.scenario.files && ' Run it in the folder of the files that it names.'}
      </p>
    </section>
  );
}
