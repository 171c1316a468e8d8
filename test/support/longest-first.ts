// Starts the longest files first, so that no core waits alone at the end.
import { BaseSequencer } from 'vitest/node';

const LONGEST = /\/(package|manual|calibrate|tr38901|reference-cells|page)\.test\.ts$/;

export class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => Number(LONGEST.test(moduleId));
    return (await super.sort(files)).toSorted((a, b) => isLong(b) - isLong(a));
  }
}
