import { pointsOf, titleOf } from '../formats/metrics.js';
import type { Stored } from '../formats/result-file.js';
import { optimumScopeText, scopeText } from '../formats/scope.js';
import { systemSubject } from '../formats/system-tables.js';
import { isSingleLinkResult, type SingleLinkResult } from '../link/result.js';
import { isOptimum, type Optimum } from '../optimize/optimum.js';
import { isSweepResult, type Result, type SweepResult } from '../results/result.js';
import {
  isSystemOutcome,
  type SystemOutcome,
  type SystemResult,
  type SystemSweepResult,
} from '../results/system-result.js';
import type { Figure } from './figure.js';
import { frontFigure } from './front-figure.js';
import { linkFigures } from './link-figures.js';
import { runFigures } from './run-figures.js';
import { sweepFigures } from './sweep-figures.js';
import { systemRunFigures } from './system-run-figures.js';
import { systemSweepFigures } from './system-sweep-figures.js';

function systemFigures(result: SystemOutcome): Figure[] {
  const figures = isSweepResult(result) ? systemSweepFigures(result) : systemRunFigures(result);
  const title = [result.scenario.title ?? systemSubject(result), !result.complete && 'Unfinished run']
    .filter(Boolean)
    .join('. ');
  return figures.map((figure) => ({ ...figure, title: `${title} — ${figure.title}` }));
}

/** The capacity of `link` against SNR, and then waterfilling's powers if it has them. */
export function figuresOf(result: SingleLinkResult): Figure[];
/** The figures that fit a system-level run or sweep. */
export function figuresOf(result: SystemResult | SystemSweepResult): Figure[];
/** The figures that fit a run, a sweep or an optimum, under its scenario's title. */
export function figuresOf(result: Result | SweepResult | Optimum): Figure[];
export function figuresOf(result: Stored | SingleLinkResult): Figure[] {
  return isSingleLinkResult(result) ? linkFigures(result) : storedFigures(result);
}

/** `figuresOf`, for any result that a file can hold. */
export function storedFigures(result: Stored): Figure[] {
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
