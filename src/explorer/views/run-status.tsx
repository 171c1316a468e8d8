import type { ComponentChildren } from 'preact';
import { grouped } from '../../math/numbers.js';
import type { Run } from '../runs/runs.js';

export interface StatusProps {
  run: Run<object>;
  /** Whether the input has a mistake. */
  isAtFault: boolean;
  /** What the run counts. */
  unit?: string;
  children?: ComponentChildren;
}

function statusText({
  run: { result, count, seconds, isDone, isStale, error },
  isAtFault,
  unit = 'snapshots',
}: StatusProps): string {
  if (isAtFault || error) return result && isStale ? 'Stopped. What is shown is of an earlier scenario.' : 'Stopped';
  if (count === 0 && !isDone) return 'Starting…';
  const threads: number | undefined = Object(result).timing?.threads;
  const where = threads ? ` on ${threads} ${threads === 1 ? 'thread' : 'threads'}` : '';
  return `${grouped(count)} ${unit} ${isDone ? `in ${seconds.toFixed(1)} s${where}` : 'so far…'}`;
}

export function RunStatus(props: StatusProps) {
  const { run, isAtFault } = props;
  const state = isAtFault || run.error ? 'paused' : run.isDone ? 'done' : run.isStale ? 'starting' : 'running';
  return (
    <div class="status" data-state={state}>
      <progress value={run.progress} aria-label="Progress of the run" />
      <span aria-live={run.isDone ? 'polite' : 'off'}>{statusText(props)}</span>
      {run.retry && <button onClick={run.retry}>Try again</button>}
      {props.children}
    </div>
  );
}
