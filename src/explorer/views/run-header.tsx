import type { Run } from '../runs/runs.js';
import { RunStatus, type StatusProps } from './run-status.js';
import { Warnings } from './warnings.js';

/** A run's failure, its progress and its warnings. */
export function RunHeader(props: StatusProps & { run: Run<{ warnings?: string[] }> }) {
  const { run } = props;
  return (
    <>
      {run.error && (
        <p class="notice" role="status">
          {run.error.message}
        </p>
      )}
      <RunStatus {...props} />
      <Warnings texts={run.isDone ? run.result?.warnings : run.warnings} />
    </>
  );
}
