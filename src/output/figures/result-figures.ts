import { isSweepResult } from '../../runtime/result.js';
import { frontFigure } from '../../studies/capacity/optimize/front-figure.js';
import { isOptimum } from '../../studies/capacity/optimize/optimum.js';
import { pointsOf, titleOf } from '../../studies/capacity/output/metrics.js';
import { runFigures } from '../../studies/capacity/output/run-figures.js';
import { optimumScopeText, scopeText } from '../../studies/capacity/output/scope.js';
import { sweepFigures } from '../../studies/capacity/output/sweep-figures.js';
import { linkFigures } from '../../studies/link/output/link-figures.js';
import { isSingleLinkResult } from '../../studies/link/result.js';
import { systemRunFigures } from '../../studies/nr/output/run-figures.js';
import { systemSubject } from '../../studies/nr/output/subject.js';
import { systemSweepFigures } from '../../studies/nr/output/sweep-figures.js';
import { isSystemOutcome, type SystemOutcome } from '../../studies/nr/results/result.js';
import { resultOtherThan, type Reported, type StoredResult } from '../stored-result.js';
import type { Figure } from './figure.js';

function systemFigures(result: SystemOutcome): Figure[] {
  const figures = isSweepResult(result) ? systemSweepFigures(result) : systemRunFigures(result);
  const title = [result.scenario.title ?? systemSubject(result), !result.complete && 'Unfinished run']
    .filter(Boolean)
    .join('. ');
  return figures.map((figure) => ({ ...figure, title: `${title} — ${figure.title}` }));
}

/**
 * The figures that fit a run, a sweep or an optimum, under its scenario's title. For a result of `link`, its capacity
 * against SNR, and then waterfilling's powers if it has them.
 */
export function figuresOf(given: StoredResult): Figure[] {
  const result = resultOtherThan(['map', 'matrices'], given);
  return isSingleLinkResult(result) ? linkFigures(result) : reportFigures(result);
}

function reportFigures(result: Reported): Figure[] {
  if (isSystemOutcome(result)) return systemFigures(result);
  const title = isOptimum(result) ? result.scenario.title : titleOf(result);
  const figures = isOptimum(result)
    ? [frontFigure(result)]
    : isSweepResult(result)
      ? sweepFigures(result)
      : runFigures(result);
  const scope = isOptimum(result) ? optimumScopeText(result) : scopeText(pointsOf(result));
  return figures.map((figure) => ({
    ...figure,
    title: `${title ? `${title} — ` : ''}${figure.title}${scope && ` (${scope})`}`,
  }));
}
