import { pointsOf, titleOf } from '../formats/metrics.js';
import { optimumScopeText, scopeText } from '../formats/scope.js';
import { isOptimum, type Optimum } from '../optimize/optimum.js';
import { isSweepResult, type Result, type SweepResult } from '../results/result.js';
import type { Figure } from './figure.js';
import { frontFigure } from './front-figure.js';
import { runFigures } from './run-figures.js';
import { sweepFigures } from './sweep-figures.js';

/** The figures that fit a run, a sweep or an optimum, under its scenario's title. */
export function figuresOf(result: Result | SweepResult | Optimum): Figure[] {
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
