// The drawing of each kind of result. It is listed apart from the studies' records, because it needs a heavy library,
// which a run does not load, and `figuresOf` cannot wait for an import. A kind that is missing here does not compile.
import type { Figure } from '../../output/figures/figure.js';
import type { Drawing } from '../../output/presentation.js';
import { titledFigures } from '../../output/presentation.js';
import { capacityDrawing, optimumDrawing } from '../capacity/output/drawing.js';
import { linkDrawing } from '../link/output/drawing.js';
import { mapDrawing } from '../map/output/drawing.js';
import { matricesDrawing } from '../matrices/output/drawing.js';
import { migrateResult } from '../migrations.js';
import { systemDrawing } from '../nr/output/drawing.js';
import type { StoredResult } from './presentations.js';
import { presentationOf } from './presentations.js';

const DRAWINGS = {
  capacity: capacityDrawing,
  'capacity-sweep': capacityDrawing,
  optimum: optimumDrawing,
  nr: systemDrawing,
  'nr-sweep': systemDrawing,
  link: linkDrawing,
  matrices: matricesDrawing,
  map: mapDrawing,
} satisfies Record<StoredResult['kind'], unknown>;

export const drawingOf = (result: StoredResult) =>
  DRAWINGS[presentationOf(result).kind as StoredResult['kind']] as Drawing<StoredResult>;

/**
 * The figures that fit a result, under its scenario's title. For a result of `link` they are its capacity against SNR,
 * and then waterfilling's powers if it has them. For one of `coverageMap` they are its layers, which `toSvg` draws.
 */
export function figuresOf(given: StoredResult): Figure[] {
  const result = migrateResult(given);
  return titledFigures(drawingOf(result), result);
}
