import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import type { StoredResult } from '../../studies/registry.js';
import { download } from '../download.js';
import type { Run } from '../runs/runs.js';
import type { Page } from '../state/use-page.js';

/** By their buttons' labels. Each gives its name and then its content. */
export type Downloads<Own> = Record<string, (result: Own) => Promise<Parameters<typeof download>>>;

export const jsonFile = async (result: object): Promise<[string, string]> => [
  'result.json',
  `${JSON.stringify(result)}\n`,
];

export const RESULT_FILES: Downloads<StoredResult> = {
  CSV: async (result) => (await import('./result-files.js')).csvFile(result),
  JSON: jsonFile,
  LaTeX: async (result) => (await import('./result-files.js')).latexFile(result),
};

interface Props<Own> {
  page: Page;
  run: Run<Own>;
  files: Downloads<Own>;
  /** There is none while the input has a mistake. */
  command: string | undefined | false;
  /** Whether the page's address leads to this result. By default it does if the scenario fits in it. */
  isLinked?: boolean;
  children?: ComponentChildren;
}

/** Downloads, and the command that gives the same result. */
export function TakeAway<Own>({ page, run, files, command, isLinked = page.hasLink, children }: Props<Own>) {
  const [copied, setCopied] = useState<string>();
  const namesFiles =
    page.state.view !== 'link' && Object.keys({ ...page.reading.files, ...page.curve.files }).length > 0;
  const hasRasters = namesFiles && page.reading.own?.terrain?.elevation !== undefined;
  return (
    <section class="card">
      <div class="heading">
        <h2>Take it with you</h2>
        <div class="actions">
          {Object.entries(files).map(([label, make]) => (
            <button
              disabled={!run.isDone}
              aria-label={`Download ${label}`}
              onClick={() =>
                make(run.result!).then(
                  (file) => download(...file),
                  (error: Error) => page.tell(error.message),
                )
              }
            >
              {label}
            </button>
          ))}
          {navigator.clipboard && command && (
            <button onClick={() => navigator.clipboard.writeText(command).then(() => setCopied(command))}>
              {copied === command ? 'Copied' : 'Copy command'}
            </button>
          )}
        </div>
      </div>
      {command && (
        <>
          <pre tabIndex={0} aria-label="Command line">
            {command}
          </pre>
          <p class="about">
            This command gives the same numbers, to the last bit.
            {isLinked && ` The page’s address is a link to them${hasRasters ? ', for one who has the rasters' : ''}.`}
            {namesFiles && ' Run it in the folder of the files that it names.'}
            {/^mimocell \w+ scenario\.yaml/.test(command) && ' Save under YAML writes scenario.yaml.'} {children}
          </p>
        </>
      )}
    </section>
  );
}
