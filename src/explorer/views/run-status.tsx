import { pointsOf } from '../../formats/metrics.js';
import type { Result, SweepResult } from '../../results/result.js';
import type { Run } from '../use-run.js';

function statusText({ result, isStale, isDone }: Run<Result | SweepResult>): string {
  if (!result || isStale) return 'Starting…';
  const snapshots = pointsOf(result).reduce((total, point) => total + point.snapshots, 0);
  const { seconds, threads } = result.timing;
  const how = isDone ? `in ${seconds.toFixed(1)} s on ${threads} ${threads === 1 ? 'thread' : 'threads'}` : 'so far…';
  return `${snapshots.toLocaleString('en')} snapshots ${how}`;
}

export function RunStatus({ run, isPaused }: { run: Run<Result | SweepResult>; isPaused: boolean }) {
  const state = isPaused ? 'paused' : run.isDone ? 'done' : run.isStale ? 'starting' : 'running';
  return (
    <div class="status" data-state={state}>
      <progress value={run.progress} aria-label="Progress of the run" />
      <span aria-live={run.isDone ? 'polite' : 'off'}>{isPaused ? 'Stopped' : statusText(run)}</span>
    </div>
  );
}
