// The library's call `plan`.
import { underKey } from '../../errors.js';
import { copyOf, copyOptions } from '../../runtime/arguments.js';
import { NODE_HOST } from '../../runtime/executors/node/host.node.js';
import { withFiles } from '../../scenario/readers/read.node.js';
import type { Scenario, SystemScenario } from '../../scenario/schema.js';
import { NODE } from '../platform.node.js';
import { tableOf } from '../prediction/calls.node.js';
import type { PlanOptions } from './options.js';
import type { PlanResult } from './result.js';

/** Searches for the tilts, azimuths, heights, powers and new sites with which a network serves the most of its demand. */
export async function plan(scenario: Scenario | SystemScenario, options: PlanOptions): Promise<PlanResult> {
  [scenario, options] = [copyOf(scenario), copyOptions(options)];
  const [{ splitPlanOptions }, { preparePlan, reportPlan }, { findChanges }, { openBackdrop }] = await Promise.all([
    import('./options.js'),
    import('./plan.js'),
    import('./find-changes.js'),
    import('../map/backdrop.node.js'),
  ]);
  const request = splitPlanOptions(options ?? {});
  const [given, { candidates }] = [await withFiles(scenario), request];
  const table =
    candidates === undefined ? undefined : await underKey('candidates', () => tableOf(candidates, 'candidates'));
  const prepared = await preparePlan(NODE_HOST, given, request, table);
  const withBackdrop = await openBackdrop(request.backdrop, prepared.layout);
  const found = await findChanges({ ...prepared, limits: request.limits }, request.control);
  const result = await reportPlan(NODE, given, request, prepared, found);
  return { ...result, map: withBackdrop(result.map) };
}
