import { useKept } from '../state/use-kept.js';
import type { Job, Lane } from './runs.js';
import { useRun } from './use-run.js';

/** A run with its button for Stop and Go on. It stays stopped, under `name`, while other views are shown. */
export function useStoppableRun<Outcome>(
  name: string,
  lane: Lane<Outcome>,
  job: Job<Outcome> | undefined,
  milliseconds: number,
) {
  const [stopped, stop] = useKept<string | undefined>(`stopped ${name}`, undefined);
  const isStopped = job !== undefined && stopped === job.request;
  const run = useRun(lane, job, { milliseconds, isWanted: !isStopped });
  const button = job && !run.isDone && !run.error && (
    <button onClick={() => stop(isStopped ? undefined : job.request)}>{isStopped ? 'Go on' : 'Stop'}</button>
  );
  return { run, isStopped, button };
}
