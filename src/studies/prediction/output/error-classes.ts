// The colours of a drive test's errors on a map.
import { bisect } from 'd3-array';

/** Where each class ends, and its colour and label. */
const CLASS_ENDS_DB = [-12, -4, 4, 12];
export const ERROR_CLASSES = [
  ['#b2182b', 'Under −12 dB'],
  ['#ef8a62', '−12 to −4'],
  ['#bbbbbb', '−4 to 4'],
  ['#67a9cf', '4 to 12'],
  ['#2166ac', 'Over 12'],
];

export const ERROR_CAPTION = 'Red is where the prediction is optimistic, and blue where it is pessimistic.';

export const errorColor = (errorDb: number): string => ERROR_CLASSES[bisect(CLASS_ENDS_DB, errorDb)][0];
