import { useLayoutEffect, useState } from 'preact/hooks';
import type { Job, Lane, Run } from './runs.js';

/**
 * The run of a job. Without a job, or unless `isWanted`, the lane is paused. Estimates come at most every `milliseconds`,
 * after the first. A view that is shown anew tries a failed run again.
 */
export function useRun<Outcome>(
  lane: Lane<Outcome>,
  job: Job<Outcome> | undefined,
  { milliseconds = 0, isWanted = true } = {},
): Run<Outcome> {
  const [, redraw] = useState({});
  useLayoutEffect(() => {
    const viewer = (lane.viewer = { redraw: () => redraw({}), milliseconds });
    lane.forgetFailures();
    return () => void (lane.viewer === viewer && (lane.viewer = undefined));
  }, [lane, milliseconds]);
  useLayoutEffect(() => (job && isWanted ? lane.want(job) : lane.pause()));
  return lane.runOf(job?.request);
}
