// Which snapshot `inspect` is to show, and how much of it. The job's `lastStage` says how much is computed.
import { address, block, flag, int, real } from '../bridge/declare.js';

export const InspectionBlock = block('InspectionBlock', {
  snapshot: int,
  /** Where the record goes. */
  out: address,
  /** With neither, the record has no taps. */
  hasEveryTap: flag,
  hasServingTaps: flag,
  /** Whether the links are those of the last call, as they are from one step of a time series to the next. */
  keepsLinks: flag,
  isMoving: flag,
  /** The turns of phase that a ray from straight ahead has gained by this step. */
  travelledTurns: real,
});
