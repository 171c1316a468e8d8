import type { Drawing } from '../../../output/presentation.js';
import { curveReport } from '../../link/output/drawing.js';
import { storedLinkFigure } from '../../link/output/link-figures.js';
import type { MatricesResult } from '../matrices-result.js';
import { readingLines, snrPointsOf } from './presentation.js';

/** A few hundred draws of unit variance have a mean power within this of 0 dB. */
const UNIT_POWER_DB = 0.5;

/** The factor on the channel's power is the SNR if both the noise and an entry have a power of 1. */
const factorIsSnr = ({ covariance, normalised, meanPowerDb = Infinity }: MatricesResult): boolean =>
  !covariance && (normalised || Math.abs(meanPowerDb) <= UNIT_POWER_DB);

export const matricesDrawing: Drawing<MatricesResult> = {
  figures: (result) => [storedLinkFigure(result.channel.file, snrPointsOf(result), factorIsSnr(result))],
  report: (result, figures) => curveReport(readingLines(result), snrPointsOf(result), result, figures),
};
