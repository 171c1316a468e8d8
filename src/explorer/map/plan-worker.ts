// Runs one search for a plan. It hears of a stop while it searches, and then answers with its best changes so far.
import { toFailure, type Failure } from '../../runtime/executors/failure.js';
import { findChanges, type FoundChanges, type SearchTask } from '../../studies/plan/find-changes.js';

export type PlanNews = { done: number; total: number } | { found: FoundChanges } | { failure: Failure };

const stopper = new AbortController();
const tell = (news: PlanNews): void => postMessage(news);

onmessage = ({ data }: MessageEvent<SearchTask | 'stop'>) => {
  if (data === 'stop') return stopper.abort(new Error('The search was stopped before it had tried any change.'));
  findChanges(data, { signal: stopper.signal, onProgress: ({ done, total }) => tell({ done, total }) }).then(
    (found) => tell({ found }),
    (error: Error) => tell({ failure: toFailure(error) }),
  );
};
