// The call `plan` in the page: its search in a worker of its own, and then its maps on the map's workers.
import { MimocellError, underKey } from '../../errors.js';
import type { Scenario } from '../../scenario/schema.js';
import type { FoundChanges, SearchTask } from '../../studies/plan/find-changes.js';
import { splitPlanOptions, type PlanOptions } from '../../studies/plan/options.js';
import { preparePlan, reportPlan } from '../../studies/plan/plan.js';
import type { PlanResult } from '../../studies/plan/result.js';
import { BROWSER } from '../../studies/simulate.browser.js';
import type { Control } from '../runs/runs.js';
import type { Source } from '../state/state.js';
import { openTable, PAGE_HOST } from './page-host.js';
import type { PlanNews } from './plan-worker.js';

function searchInWorker(task: SearchTask, stop: AbortSignal, { report }: Control<PlanResult>): Promise<FoundChanges> {
  const worker = new Worker(new URL('./plan-worker.js', import.meta.url), { type: 'module' });
  return new Promise<FoundChanges>((resolve, reject) => {
    worker.onerror = ({ message }) =>
      reject(new MimocellError(`The search stopped: ${message ?? 'its worker could not be loaded'}.`));
    worker.onmessage = ({ data }: MessageEvent<PlanNews>) => {
      if ('found' in data) resolve(data.found);
      else if ('failure' in data) reject(new MimocellError(data.failure.message));
      else report({ progress: data.done / data.total, count: data.done });
    };
    worker.postMessage(task);
    if (stop.aborted) worker.postMessage('stop');
    stop.addEventListener('abort', () => worker.postMessage('stop'));
  }).finally(() => worker.terminate());
}

/** @param stop Ends the search, which then gives its best plan so far. */
export async function runPlan(
  given: Scenario,
  source: Source,
  options: PlanOptions & { candidates?: string },
  stop: AbortSignal,
  control: Control<PlanResult>,
): Promise<PlanResult> {
  const [request, { candidates }] = [splitPlanOptions(options), options];
  const table =
    candidates === undefined ? undefined : await underKey('candidates', () => openTable(source, candidates));
  const prepared = await preparePlan(PAGE_HOST, given, request, table);
  const { demands, grid, outline, plans } = prepared.layout;
  const layout = { demands, grid, outline, plans: plans.map(({ origin }) => ({ origin })) };
  const task = { subject: prepared.subject, layout, limits: request.limits };
  const found = await searchInWorker(task, AbortSignal.any([stop, control.signal]), control);
  control.signal.throwIfAborted();
  return reportPlan(BROWSER, given, request, prepared, found);
}
