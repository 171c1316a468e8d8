// Worker threads need this, and start much sooner without the rest of a scenario's code.
import { tidy } from './numbers.js';

/** Which of a position's snapshots, counted from 1 at the smallest, is its outage capacity. */
export const outageRank = (level: number, draws: number): number => Math.ceil(tidy(level * draws));
