// Every built-in scheduler, one line each.
export { delayAware } from './delay-aware.js';
export { maxRate } from './max-rate.js';
export { proportionalFair } from './proportional-fair.js';
export { roundRobin } from './round-robin.js';
