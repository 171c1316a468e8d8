import { useMemo } from 'preact/hooks';
import type { ResolvedScenario } from '../../scenario/schema.js';
import type { Result } from '../../studies/capacity/result.js';
import type { Page } from '../state/use-page.js';
import { simulateWithPreview } from './preview.js';
import { Lane, type Job, type Run } from './runs.js';
import { useRun } from './use-run.js';

export const [TABLE_MILLISECONDS, FIGURE_MILLISECONDS] = [120, 600];

const lane = new Lane<Result>();

/** The run of a scenario for the snapshot engine, which several views show. */
export function useCapacityRun({ reading }: Page, milliseconds: number): Run<Result> {
  const scenario = reading.runnable as ResolvedScenario | undefined;
  const job = useMemo(
    (): Job<Result> | undefined =>
      scenario && { request: JSON.stringify(scenario), start: (control) => simulateWithPreview(scenario, control) },
    [scenario],
  );
  return useRun(lane, job, { milliseconds });
}
