import { isSweepResult, type Result, type SweepResult } from '../run/result.js';
import type { Figure } from './figure.js';
import { runFigures } from './run-figures.js';
import { sweepFigures } from './sweep-figures.js';

/** The figures that fit a run or a sweep, under its scenario's title. */
export function figuresOf(result: Result | SweepResult): Figure[] {
  const { title } = result.scenario;
  const figures = isSweepResult(result) ? sweepFigures(result) : runFigures(result);
  return title ? figures.map((figure) => ({ ...figure, title: `${title} — ${figure.title}` })) : figures;
}
