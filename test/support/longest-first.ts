// Starts the longest files first, so that no core waits alone at the end.
import { BaseSequencer } from 'vitest/node';

/** Longest first. The everyday files follow. */
const ORDER = [
  /\/(package\.integration|coverage\.validation)\./,
  /\.validation\.test\.ts$/,
  /\.integration\.test\.ts$/,
  /\/test\/(kernel|cli)\//,
  /./,
];

export class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => ORDER.findIndex((pattern) => pattern.test(moduleId));
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}
