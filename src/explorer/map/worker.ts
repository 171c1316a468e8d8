import type { Point } from '../../radio/model/setup.js';
import type { Land } from '../../radio/terrain/land.js';
import { answerWith } from '../../runtime/ask-worker.js';
import { WEB_HOST } from '../../runtime/executors/browser/worker.browser.js';
import type { AnyResolved } from '../../scenario/schema.js';
import { loadLoops } from '../../studies/map/received.js';
import type { CoverageMap } from '../../studies/map/result.js';
import { spotExplainer, type Spot } from './spot.js';

export type Question = [scenario: AnyResolved, thresholds: CoverageMap['thresholds'], point: Point, land?: Land];

let last: { subject: string; explain(point: Point): Spot } | undefined;

answerWith(async ([scenario, thresholds, point, land]: Question) => {
  const subject = JSON.stringify([scenario, thresholds, land?.terrain?.box, land?.terrain?.origin]);
  if (last?.subject !== subject)
    last = { subject, explain: spotExplainer(await loadLoops(WEB_HOST), scenario, thresholds, land) };
  return last.explain(point);
});
